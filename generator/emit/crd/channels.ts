/** One CRD for each channel, inlined as deep as its size budget allows. */

import { toLargeYaml, toYaml } from "../../../helpers/yaml/write.js";
import type { Model } from "../../model/model.js";
import type { Channel, Webhook } from "../../model/settings.js";
import { banner, type OutputFile } from "../output.js";
import { type InlinedConfig, InliningExplodes, inlineConfig } from "./config-schema.js";
import { crdDocument } from "./document.js";
import type { OpenApi } from "./openapi.js";
import { compactSize, dropDescriptions } from "./room.js";

export interface ChannelCrd extends InlinedConfig {
  channel: Channel;
  depth: number;
  document: object;
  bytes: number;
  /** How many descriptions had to give way. */
  undescribed: number;
}

/**
 * The CRD at the greatest depth that is within its budget, or at 1. Descriptions give way before depth does, unless
 * `keepProse` has the CRD pass its budget for them. Either way, prose never changes what is checked.
 */
export function fitCrd(model: Model, channel: Channel, webhook: Webhook | false, keepProse = false): ChannelCrd {
  const { depth: wanted, maxBytes } = model.settings.channels[channel];
  // Measured with both versions, which the chart always has.
  const excess = (schema: OpenApi): number =>
    compactSize(crdDocument(model, channel, schema, webhook || model.settings.webhook)) - maxBytes;
  for (let depth = wanted; ; depth--) {
    try {
      const inlined = inlineConfig(model, channel, depth);
      const trimmed = keepProse ? structuredClone(inlined.schema) : inlined.schema;
      const dropped = dropDescriptions(trimmed, excess(trimmed));
      if (depth > 1 && excess(trimmed) > 0) continue;
      const document = crdDocument(model, channel, inlined.schema, webhook);
      return {
        ...inlined,
        channel,
        depth,
        document,
        bytes: compactSize(document),
        undescribed: keepProse ? 0 : dropped,
      };
    } catch (error) {
      if (depth === 1 || !(error instanceof InliningExplodes)) throw error;
    }
  }
}

export function emitCrd({ operator, origins }: Model, { channel, document }: ChannelCrd): OutputFile[] {
  const name = `${operator.group}_${operator.names.plural}.yaml`;
  const kustomization = { apiVersion: "kustomize.config.k8s.io/v1beta1", kind: "Kustomization", resources: [name] };
  const head = `# ${banner(origins.config, origins.operator)}\n`;
  return [
    { path: `crds/${channel}/${name}`, text: head + toLargeYaml(document) },
    { path: `crds/${channel}/kustomization.yaml`, text: head + toYaml(kustomization) },
  ];
}
