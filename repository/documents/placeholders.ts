/**
 * Other tools' variables, which are filled in before an SDK or a cluster sees the text. While a value is checked or
 * rewritten, each stands as one character of a private plane, which nothing here gives a meaning.
 */

import { isRecord, valueAt } from "../../helpers/data/data.js";
import type { Finding } from "../../runtime/findings/finding.js";

export type Syntax = "flux" | "spring" | "helm";

const PATTERNS: Readonly<Record<Syntax, RegExp>> = {
  // `$$` is Flux's way to write a dollar that it leaves alone.
  flux: /\$\$|\$\{(?:[^{}]|\{[^{}]*\})+\}/g,
  spring: /\$\{(?:[^{}]|\{[^{}]*\})+\}/g,
  helm: /\{\{.*?\}\}/g,
};
const FIRST = 0x100000;
const MARK = /[\u{100000}-\u{10fffd}]/gu;

export const hasPlaceholder = (text: string): boolean => text.search(MARK) >= 0;

/** The findings that judge a value by its content. */
const BY_CONTENT =
  /^(?:wrong-type|invalid-\w+|out-of-range|sampler-argument|endpoint-\w+|pull-policy|attribute-type|file-format|damaged-annotation|agent-\w+|unsupported-by-sdk)$/;

function mapText(value: unknown, map: (text: string) => string): unknown {
  if (typeof value === "string") return map(value);
  if (Array.isArray(value)) return value.map((item) => mapText(item, map));
  return isRecord(value)
    ? Object.fromEntries(Object.entries(value).map(([key, member]) => [map(key), mapText(member, map)]))
    : value;
}

export class Placeholders {
  readonly #syntaxes: readonly Syntax[];
  readonly #sources: string[] = [];
  /** How each text was written, since a dollar can be written in two ways. */
  readonly #written = new Map<string, string>();

  constructor(syntaxes: readonly Syntax[]) {
    this.#syntaxes = syntaxes;
  }

  /** The value as it will be, with a mark for each variable. */
  hide(value: unknown): unknown {
    if (this.#syntaxes.length === 0) return value;
    const mark = (source: string): string => {
      if (source === "$$") return "$";
      const written = this.show(source);
      if (!this.#sources.includes(written)) this.#sources.push(written);
      return String.fromCodePoint(FIRST + this.#sources.indexOf(written));
    };
    return mapText(value, (text) => {
      const hidden = this.#syntaxes.reduce((now, syntax) => now.replace(PATTERNS[syntax], mark), text);
      if (hidden !== text) this.#written.set(hidden, text);
      return hidden;
    });
  }

  /** The value as the repository needs it: with its variables, and with every other `${` out of Flux's way. */
  restore(value: unknown): unknown {
    if (this.#syntaxes.length === 0) return value;
    const escaped = (text: string): string =>
      this.#syntaxes.includes("flux") ? text.replace(/\$(?=[${\u{100000}-\u{10fffd}])/gu, () => "$$") : text;
    return mapText(value, (text) => this.#written.get(text) ?? this.show(escaped(text)));
  }

  /** Text for a reader, with the variables as they were written. */
  show(text: string): string {
    return text.replace(MARK, (mark) => this.#sources[(mark.codePointAt(0) ?? 0) - FIRST] ?? mark);
  }

  /** Takes findings about a result of `hide`, and leaves out those that depend on what a variable will be. */
  judge(hidden: unknown, findings: readonly Finding[]): Finding[] {
    if (this.#sources.length === 0) return [...findings];
    const isOpen = ({ code, segments, message }: Finding): boolean => {
      const value = valueAt(hidden, segments);
      // These quote what a variable of the manifest holds.
      if (/^(?:variable-value|agent-(?:fails|option))$/.test(code) && hasPlaceholder(message)) return true;
      return (
        (BY_CONTENT.test(code) || message.startsWith("not valid in")) &&
        typeof value === "string" &&
        hasPlaceholder(value)
      );
    };
    return findings
      .filter((found) => !isOpen(found))
      .map((found) => ({ ...found, path: this.show(found.path), message: this.show(found.message) }));
  }
}

/** Flux leaves an object with this label or annotation as it is. */
function isExemptFromFlux(object: unknown): boolean {
  return ["labels", "annotations"].some(
    (map) => valueAt(object, ["metadata", map, "kustomize.toolkit.fluxcd.io/substitute"]) === "disabled",
  );
}

/** What `--flux` means for one object. */
export const fluxFor = (object: unknown, flux: boolean | undefined): Syntax[] =>
  flux && !isExemptFromFlux(object) ? ["flux"] : [];

/** A value as Flux would apply it with no variable set. One that has no default shows as `<name>`. */
export function withFluxDefaults<T>(value: T): T {
  const fill = (source: string): string => {
    const [, name, fallback] = /^\$\{(\w*)(?::?[=-](.*))?.*\}$/s.exec(source) ?? [];
    return source === "$$" ? "$" : (fallback ?? `<${name}>`);
  };
  return mapText(value, (text) => text.replace(PATTERNS.flux, fill)) as T;
}
