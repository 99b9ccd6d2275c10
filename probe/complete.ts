/** Makes a feature's sections a whole config that stays on loopback. */
import { join } from "node:path";
import { baseName } from "../generator/model/names.js";
import type { Json } from "../generator/model/shape.js";
import { isRecord, mapValues } from "../helpers/data/data.js";
import type { Bench } from "./bench.js";
import type { Config } from "./features.js";

const BATCH = { batch: { exporter: { otlp_http: {} } } };
const SIGNALS: Readonly<Record<string, string>> = {
  tracer_provider: "traces",
  meter_provider: "metrics",
  logger_provider: "logs",
};
const USUAL: Config = {
  propagator: { composite: [{ tracecontext: {} }] },
  tracer_provider: { processors: [BATCH] },
  meter_provider: { readers: [{ periodic: { exporter: { otlp_http: {} } } }] },
  logger_provider: { processors: [BATCH] },
};
const VALUES: Config = { string: "a", bool: true, int: 1, double: 1.5 };

const hasFiles = (tls: Json | undefined): boolean =>
  isRecord(tls) && Object.keys(tls).some((key) => key.endsWith("_file"));

/** With `asIs`, what would hide a mistake is left out, and what the sections say wins over the usual addresses. */
export function complete(sections: Config, file_format: string, { receiver, folder }: Bench, asIs = false): Config {
  const [cert_file, key_file] = [join(folder, "cert.pem"), join(folder, "key.pem")];
  const additions = (key: string, value: Config, signal: string): Config | undefined => {
    const { http, grpc } = hasFiles(value.tls) ? receiver.secure : receiver;
    if (/^otlp_.*http$/.test(key)) return { endpoint: `${http}/v1/${signal}` };
    if (/^otlp_.*grpc$|^jaeger_remote$/.test(key)) return { endpoint: grpc };
    if (key === "prometheus") return { host: "127.0.0.1", port: receiver.scrapePort };
    if (key === "otlp_file" && value.output_stream === "file")
      return { output_stream: `file://${join(folder, "exported.jsonl")}` };
    if (key === "tls" && hasFiles(value))
      return value.ca_file ? { ca_file: cert_file } : { ca_file: cert_file, cert_file, key_file };
    // A span that matches no rule is dropped, and a processor need not export.
    if (key === "rule_based" && !asIs)
      return { rules: [...[value.rules ?? []].flat(), { sampler: { always_on: {} } }] };
    if (value.processors && !JSON.stringify(value.processors).includes('"exporter"'))
      return { processors: [...[value.processors].flat(), BATCH] };
    const [, type = "", list] = /^([a-z]+)(_array)?$/.exec(key === "attributes" ? String(value.type ?? "") : "") ?? [];
    return type ? { value: list ? [VALUES[type] ?? ""] : (VALUES[type] ?? "") } : undefined;
  };
  const fill = (key: string, value: Json, signal: string): Json => {
    if (Array.isArray(value)) return value.map((item) => fill(key, item, signal));
    if (!isRecord(value)) return value;
    const added = additions(baseName(key), value, signal);
    const merged = asIs ? { ...added, ...value } : { ...value, ...added };
    return mapValues(merged, (member, name) => fill(name, member, signal));
  };
  const { file_format: _made, ...rest } = { ...USUAL, ...sections };
  return { file_format, ...mapValues(rest, (section, key) => fill(key, section, SIGNALS[key] ?? "")) };
}
