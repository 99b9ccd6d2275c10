/** One CRD for each channel, inlined as deep as its size budget allows. */

import { toLargeYaml, toYaml } from "../../../helpers/yaml/write.js";
import type { Model } from "../../model/model.js";
import type { Channel, Webhook } from "../../model/settings.js";
import { banner, type OutputFile } from "../output.js";
import { type InlinedConfig, InliningExplodes, inlineConfig } from "./config-schema.js";
import { type CrdDocument, crdDocument } from "./document.js";
import type { OpenApi } from "./openapi.js";
import { compactSize, dropDescriptions } from "./room.js";

export interface ChannelCrd extends InlinedConfig {
  channel: Channel;
  depth: number;
  document: CrdDocument;
  /** With both versions, which the chart always has. The budget is for this one. */
  whole: CrdDocument;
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
  const around = (schema: OpenApi): CrdDocument =>
    crdDocument(model, channel, schema, webhook || model.settings.webhook);
  for (let depth = wanted; ; depth--) {
    try {
      const inlined = inlineConfig(model, channel, depth);
      const trimmed = keepProse ? structuredClone(inlined.schema) : inlined.schema;
      const full = around(inlined.schema);
      const dropped = dropDescriptions(trimmed, compactSize(full) - maxBytes);
      const fitted = dropped > 0 ? around(trimmed) : full;
      if (depth > 1 && compactSize(fitted) > maxBytes) continue;
      const [whole, undescribed] = keepProse ? [full, 0] : [fitted, dropped];
      const document = webhook ? whole : crdDocument(model, channel, inlined.schema, false);
      return { ...inlined, channel, depth, document, whole, bytes: compactSize(document), undescribed };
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
