/** One CRD for each channel, inlined as deep as its size budget allows. */
import { toLargeYaml, toYaml } from "../../../helpers/yaml/write.js";
import type { Model } from "../../model/model.js";
import type { Channel, Webhook } from "../../model/settings.js";
import { banner, type OutputFile } from "../output.js";
import { type InlinedConfig, InliningExplodes, inlineConfig } from "./config-schema.js";
import { crdDocument } from "./document.js";

export interface ChannelCrd extends InlinedConfig {
  channel: Channel;
  depth: number;
  document: object;
  bytes: number;
}

/** The size as kubectl stores it: compact JSON in which Go escapes `<`, `>` and `&`. */
function compactSize(document: object): number {
  return Buffer.byteLength(JSON.stringify(document).replace(/[<>&]/g, "\\u0000"));
}

export function buildCrd(model: Model, channel: Channel, webhook: Webhook | false, depth: number): ChannelCrd {
  const inlined = inlineConfig(model, channel, depth);
  const document = crdDocument(model, channel, inlined.schema, webhook);
  return { ...inlined, channel, depth, document, bytes: compactSize(document) };
}

/** The two-version CRD at the greatest depth that is within its budget, or at 1. Every variant of it uses that depth. */
export function fitCrd(model: Model, channel: Channel): ChannelCrd {
  const { webhook, channels } = model.settings;
  for (let { depth } = channels[channel]; depth > 1; depth--) {
    try {
      const crd = buildCrd(model, channel, webhook, depth);
      if (crd.bytes <= channels[channel].maxBytes) return crd;
    } catch (error) {
      if (!(error instanceof InliningExplodes)) throw error;
    }
  }
  return buildCrd(model, channel, webhook, 1);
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
