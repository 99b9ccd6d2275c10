import { stringify } from "yaml";

/** Plain data as YAML that means the same to a YAML 1.1 reader (kubectl) and a YAML 1.2 reader (the SDKs). */
export function toYaml(value: unknown): string {
  return stringify(value, { compat: "yaml-1.1", aliasDuplicateObjects: false, lineWidth: 0 });
}
