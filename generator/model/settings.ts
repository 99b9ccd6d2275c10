import type { Cursor } from "../../helpers/data/cursor.js";
import { DNS_LABEL } from "../../helpers/data/names.js";
import { merged, type SchemaFiles } from "./layers.js";
import { expandBraces } from "./names.js";

export type Channel = "standard" | "experimental";

export interface Webhook {
  service: string;
  namespace: string;
  port: number;
  path: string;
}

/** `schemas/generator.yaml`, which explains each setting. */
export interface Settings {
  webhook: Webhook;
  channels: Record<Channel, { depth: number; maxBytes: number }>;
  columns: Record<string, string>;
  describedCopies: string[];
  maxItems: number;
  retained: string[];
  versionProperty: string;
  samples: Record<string, string>;
  nonEmpty: string[];
  javaOptionsAt: string;
  referenceUrl: string;
  writtenAttributes: string[];
  usedKeys: Record<string, string[]>;
}

export function readSettings(files: SchemaFiles): Settings {
  const [shipped, file] = [files.layers("generator.yaml")[0], merged(files, "generator.yaml")];
  const positive = (node: Cursor): number =>
    Number.isInteger(node.number()) && node.number() > 0 ? node.number() : node.fail("expected a whole number above 0");
  const channel = (name: Channel): Settings["channels"][Channel] => {
    const node = file.get("channels").get(name).only("depth", "maxBytes");
    return { depth: positive(node.get("depth")), maxBytes: positive(node.get("maxBytes")) };
  };
  const webhook = file.get("webhook").only("service", "namespace", "port", "path");
  const settings: Settings = {
    webhook: {
      service: webhook.get("service").string(),
      namespace: webhook.get("namespace").string(),
      port: positive(webhook.get("port")),
      path: webhook.get("path").string(),
    },
    channels: { standard: channel("standard"), experimental: channel("experimental") },
    columns: file.get("columns").map((path) => path.string()),
    describedCopies: file.get("describedCopies").strings(),
    maxItems: positive(file.get("maxItems")),
    retained: file.get("retained").strings(),
    versionProperty: file.get("versionProperty").string(),
    samples: file.get("samples").map((sample) => sample.string()),
    nonEmpty: file.get("nonEmpty").strings(),
    javaOptionsAt: file.get("javaOptionsAt").string(),
    referenceUrl: file.get("referenceUrl").string(),
    // The runtime imports the shipped ones, so a user can only add to them.
    writtenAttributes: [...new Set([shipped, file].flatMap((layer) => layer.get("writtenAttributes").strings()))],
    usedKeys: shipped.get("usedKeys").map((below) => below.strings().flatMap(expandBraces)),
  };
  file.only(...Object.keys(settings));
  return settings;
}

/** Why the API server would refuse this webhook, if it would. */
export function webhookProblem({ service, namespace, port, path }: Webhook): string | undefined {
  if (!DNS_LABEL.test(service)) return `the webhook service ${JSON.stringify(service)} is not a DNS label`;
  if (!DNS_LABEL.test(namespace)) return `the webhook namespace ${JSON.stringify(namespace)} is not a DNS label`;
  if (!Number.isInteger(port) || port < 1 || port > 65535) return "the webhook port must be from 1 to 65535";
  if (/^(\/[a-z0-9]([-a-z0-9.]*[a-z0-9])?)+\/?$|^\/$/.test(path)) return undefined;
  return `the webhook path ${JSON.stringify(path)} must start with / and hold only a-z, 0-9, - and . between slashes`;
}

/** How the Go package is written. An output folder remembers these under the same names. */
export interface GoSettings {
  /** The package's name. Default: `v1beta1`, or with `goConfigOnly` `otelconfig`. */
  goPackage?: string | undefined;
  /** Only `DeclarativeConfig` and its children, for an API type of your own. */
  goConfigOnly?: boolean | undefined;
}
