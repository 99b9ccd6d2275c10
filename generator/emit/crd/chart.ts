/** The CRD as a template of the Helm chart. The chart's other files are written by hand. */
import type { Model } from "../../model/model.js";
import { banner, type OutputFile } from "../output.js";
import { renderTemplate } from "../template.js";
import type { ChannelCrd } from "./channels.js";

/** JSON on one line, which is YAML too. Text in it cannot start a template action or trip a YAML 1.1 reader. */
function inline(value: unknown): string {
  const escaped = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/\{(?=\{)|[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g, escaped);
}

/** The chart runs the conversion webhook, so its CRD always has both versions. */
export function emitChartCrd(model: Model, crds: readonly ChannelCrd[]): OutputFile[] {
  const channels = crds.map(({ channel, whole: { metadata, spec } }) => {
    const { conversion: _perRelease, versions, ...rest } = spec;
    const entries = (record: object): string[] =>
      Object.entries(record).map(([key, value]) => `${key}: ${inline(value)}`);
    return {
      channel,
      name: metadata.name,
      annotations: entries(metadata.annotations),
      spec: entries(rest),
      versions: versions.map(inline),
    };
  });
  const context = { banner: banner(model.origins.config, model.origins.operator), channels };
  return [{ path: "charts/otel-crdgen/templates/crd.yaml", text: renderTemplate("chart-crd.yaml", context) }];
}
