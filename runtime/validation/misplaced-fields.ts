/** Says where a setting belongs that was written in a place, or a version, that lacks it. */

import type { Path } from "../../helpers/data/data.js";
import { formatPath } from "../../helpers/data/data.js";
import type { ApiVersion } from "../objects/instrumentation.js";
import { pathIn } from "../objects/instrumentation.js";

const variable = (name: string): string => `set ${name} in spec.env`;

/** By the end of the path as it was written. These are in neither version. */
const GUESSES: readonly [RegExp, (name: string) => string][] = [
  [
    /exporter\.(headers|timeout|compression|insecure|protocol)$/,
    (name) => variable(`OTEL_EXPORTER_OTLP_${name.toUpperCase()}`),
  ],
  [/^spec(?:\.\w+)?\.envFrom$/, () => "list each variable under env, with valueFrom"],
  [/^spec(?:\.resource)?\.serviceName$/, () => variable("OTEL_SERVICE_NAME")],
  [
    /^spec\.\w+\.(?:exporter|endpoint)$/,
    () => "a language has no exporter of its own; set OTEL_EXPORTER_OTLP_ENDPOINT in its env",
  ],
  [/\.volumeLimitSize$/, () => "only v1alpha1 has it; use volumeClaimTemplate"],
  [/^spec\.defaults$/, () => "in v1beta1 it is spec.resource.serviceMetadata.enabled"],
  [
    /^spec\.(?:declarativeConfig|envConfig|certificates)$|\.(?:k8s|service)Metadata$/,
    () => "only v1beta1 has it; otel-crdgen convert changes the version",
  ],
];

/** What to do about an unknown field of an object, if more is known than its name. */
export function placeOf(path: Path, version: ApiVersion): string | undefined {
  const moved = pathIn(version, path.length === 2 && path[1] === "endpoint" ? ["spec", "exporter", "endpoint"] : path);
  if (formatPath(moved) !== formatPath(path) && path.at(-1) !== "protocol")
    return `in ${version} it is ${formatPath(moved)}`;
  for (const [pattern, advice] of GUESSES) {
    const match = pattern.exec(formatPath(path));
    if (match) return advice(match[1] ?? "");
  }
  return undefined;
}
