/** Which version of a domain's conventions an instrumentation emits. Falling back is normal, so nothing here warns. */

import type { DeclarativeConfig } from "../../generated/config.js";
import type { Format } from "../../generated/formats.js";
import { compact, isRecord, textAt, valueAt } from "../../helpers/data/data.js";
import { resolve, rootField } from "../sdk-config/fields.js";
import { formatOf, PINNED } from "../sdk-config/formats.js";
import { type Environment, resolveScalar, substitute } from "../sdk-config/substitution.js";

export interface SemconvRequest {
  /** Unset asks for the latest stable version. */
  version?: number;
  experimental?: boolean;
  dual_emit?: boolean;
}

export interface SemconvSelection {
  version: number;
  experimental: boolean;
  dual_emit: boolean;
}

export interface SemconvSupport {
  /** For each version, which conventions the instrumentation has, and whether it can add the version before. */
  versions: readonly { version: number; stable?: boolean; experimental?: boolean; dual_emit?: boolean }[];
  default: SemconvSelection;
}

const generalIn = ({ keys }: Format): string[] => [keys["DeclarativeConfig.instrumentation"], "general"];
const generalShape = generalIn(PINNED).reduce(
  (shape, key) => resolve(shape.properties?.[key] ?? { type: "any" }),
  rootField({}).shape,
);

/** The domains that have a `semconv` block in the pinned schema. */
export const SEMCONV_DOMAINS: readonly string[] = Object.entries(generalShape.properties ?? {})
  .filter(([, domain]) => resolve(domain).properties?.semconv)
  .map(([name]) => name);

/** What an opt-in list such as `http,database/dup` asks of a domain. `/dup` wins over the plain word. */
export function parseOptIn(list: string, domain: string): SemconvRequest | undefined {
  const words = list.split(",").map((word) => word.trim().toLowerCase());
  const word = domain === "db" ? "database" : domain;
  if (words.includes(`${word}_latest_experimental`)) return { experimental: true };
  if (words.includes(`${word}/dup`)) return { version: 1, dual_emit: true };
  return words.includes(word) ? { version: 1 } : undefined;
}

/** Any domain's request, also one such as `k8s` that the schema lacks: its own block, or else `stability_opt_in_list`, or else `OTEL_SEMCONV_STABILITY_OPT_IN`. */
export function requestedSemconv(
  domain: string,
  config: DeclarativeConfig | undefined,
  env: Environment = {},
): SemconvRequest | undefined {
  const general = valueAt(config, generalIn(formatOf(config)));
  const block = valueAt(general, [domain, "semconv"]);
  if (isRecord(block)) {
    const read = (key: string): unknown =>
      typeof block[key] === "string" ? resolveScalar(substitute(block[key], env)) : block[key];
    const version = read("version");
    return compact({
      version: typeof version === "number" ? version : undefined,
      experimental: read("experimental") === true,
      dual_emit: read("dual_emit") === true,
    });
  }
  const list = substitute(textAt(general, ["stability_opt_in_list"]) ?? "", env);
  return parseOptIn(list || (env.OTEL_SEMCONV_STABILITY_OPT_IN ?? ""), domain);
}

export function selectSemconv(request: SemconvRequest | undefined, support: SemconvSupport): SemconvSelection {
  if (!request) return support.default;
  const { version, experimental = false, dual_emit = false } = request;
  const candidates = support.versions
    .filter((offer) => offer.version <= (version ?? Infinity) && (offer.stable || (experimental && offer.experimental)))
    .sort((a, b) => b.version - a.version);
  const chosen = (version === undefined ? candidates.find((offer) => offer.stable) : undefined) ?? candidates[0];
  if (!chosen) return support.default;
  return {
    version: chosen.version,
    experimental: experimental && chosen.experimental === true,
    dual_emit: dual_emit && chosen.dual_emit === true,
  };
}

/** The attributes for a selection. Dual emit adds the previous major version, never experimental, and the target wins. */
export function emitAttributes<T>(
  { version, experimental, dual_emit }: SemconvSelection,
  attributesOf: (version: number, experimental: boolean) => Record<string, T>,
): Record<string, T> {
  return {
    ...(dual_emit && version > 0 ? attributesOf(version - 1, false) : {}),
    ...attributesOf(version, experimental),
  };
}
