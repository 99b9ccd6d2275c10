/**
 * Hands out the values of `OTEL_*` variables in the form that a config needs, by the specification's rules: an empty
 * value counts as unset, and so does an invalid one, after a warning. It remembers which variables were used.
 */

import type { Path } from "../../helpers/data/data.js";
import type { FindingCode, Report } from "../findings/finding.js";
import type { PodEnvVar } from "../kubernetes/pod.js";
import { forConfig, kubernetesReferences, parseKubernetesText } from "../kubernetes/template.js";
import type { VariableKind } from "../sdk-config/standard-variables.js";
import { describeKind, javaDuration, parseVariable, STANDARD_VARIABLES } from "../sdk-config/standard-variables.js";

export interface VariableContext {
  pathOf(name: string): Path;
  report: Report;
  /** No other language is known to use the object. */
  isJavaAlone: boolean;
  /** Whether text has a part that some tool fills in before the manifest is applied. */
  hasPlaceholder(text: string): boolean;
}

/** What a literal value stands for, or `undefined` if it is invalid. */
type Parser<T> = (text: string, name: string) => T | undefined;

export class Variables {
  /** The variables that the config accounts for. */
  readonly inlined = new Set<string>();
  /** The variables that have been reported. They stay in `env`. */
  readonly refused = new Set<string>();
  readonly #env: ReadonlyMap<string, PodEnvVar>;
  readonly #context: VariableContext;
  readonly #said = new Set<string>();

  constructor(env: readonly PodEnvVar[], context: VariableContext) {
    this.#env = new Map(env.map((variable) => [variable.name, variable]));
    this.#context = context;
  }

  /** Those of the names that are set, in their order. */
  #find(names: readonly string[]): PodEnvVar[] {
    for (const name of names) this.inlined.add(name);
    return names.flatMap((name) => this.#env.get(name) ?? []).filter(({ value, valueFrom }) => value || valueFrom);
  }

  /** The first of these that is set. */
  nameOf(...names: string[]): string | undefined {
    return this.#find(names)[0]?.name;
  }

  /** Whether the end of a value, or all of it, is known only later. */
  isOpen(text: string): boolean {
    return /\$\{\w+\}$/.test(text) || this.#context.hasPlaceholder([...text].at(-1) ?? "");
  }

  #isKnown({ value }: PodEnvVar): boolean {
    return (
      value !== undefined &&
      value !== "" &&
      kubernetesReferences(value).length === 0 &&
      !this.#context.hasPlaceholder(value)
    );
  }

  /** Text for the config: the value itself, or a reference if the value is not in the manifest. */
  text(...names: string[]): string | undefined {
    const [variable] = this.#find(names);
    if (!variable?.value) return variable && `\${${variable.name}}`;
    // A `$(VAR)` may be one that only a language, or only the pod, sets.
    const parts = parseKubernetesText(variable.value, (name) => /^[A-Za-z_]\w*$/.test(name));
    const literal = parts.filter((part) => typeof part === "string").join("");
    const [escaped] = /\$\{[^}]*\}/.exec(literal) ?? [];
    if (escaped)
      this.note(
        variable.name,
        `${escaped} is written as $${escaped}, so that it stays text. If Flux fills it in, use --flux`,
      );
    return forConfig(parts);
  }

  /** Always a reference: the value may be a secret, or a pod may set its own. */
  reference(...names: string[]): string | undefined {
    const name = this.nameOf(...names);
    return name && `\${${name}}`;
  }

  /** The first valid value, or else a reference to a variable whose value is not in the manifest. */
  typed<T>(names: readonly string[], expected: string, parse: Parser<T>): T | string | undefined {
    for (const variable of this.#find(names)) {
      const { name, value = "" } = variable;
      if (!this.#isKnown(variable)) {
        this.note(
          name,
          `its value is not in the manifest. In a config it must be ${expected}, or the SDK will not start`,
        );
        return `\${${name}}`;
      }
      const parsed = parse(value.trim(), name);
      if (parsed !== undefined) return parsed;
      this.refuse(name, `${JSON.stringify(value)} is not ${expected}, so it counts as unset`);
    }
    return undefined;
  }

  /** A number, a boolean or a word, from the first of these standard variables that has a valid one. */
  value(...names: string[]): unknown {
    return this.ofKind(names, STANDARD_VARIABLES.get(names[0] ?? "") ?? { takes: "text" });
  }

  ofKind(names: readonly string[], kind: VariableKind): unknown {
    return this.typed(names, describeKind(kind), (text, name) => {
      const duration = javaDuration(kind, text);
      if (duration === undefined) return parseVariable(kind, text);
      if (!this.#context.isJavaAlone)
        this.note(
          name,
          `${text} is carried as the Java agent reads it; other SDKs ignored it, and now take ${duration}`,
          "migration-note",
        );
      return duration;
    });
  }

  /** A value that decides the config's structure, which a reference cannot do. `code` says how bad that is. */
  choice<T>(
    names: readonly string[],
    code: FindingCode,
    parse: (text: string, name: string) => T | undefined,
  ): T | undefined {
    for (const name of names.filter((one) => this.#env.has(one) && !this.nameOf(one)))
      this.note(name, "it is empty, so it counts as unset; an agent that refused it will now start", "migration-note");
    for (const variable of this.#find(names)) {
      if (!this.#isKnown(variable)) {
        this.refuse(
          variable.name,
          "its value is not in the manifest, but it selects a component; the default is used",
          code,
        );
        return undefined;
      }
      const parsed = parse((variable.value ?? "").trim().toLowerCase(), variable.name);
      if (parsed !== undefined) return parsed;
    }
    return undefined;
  }

  /** The value of a variable, if the manifest spells it out. */
  known(name: string): string | undefined {
    const [variable] = this.#find([name]);
    return variable && this.#isKnown(variable) ? variable.value : undefined;
  }

  note(name: string, text: string, code: FindingCode = "not-carried"): void {
    const message = `${name}: ${text}`;
    if (!this.#said.has(message)) this.#context.report(code, this.#context.pathOf(name), message);
    this.#said.add(message);
  }

  /** Reports a variable, and keeps it in `env`. */
  refuse(name: string, reason: string, code: FindingCode = "not-carried"): undefined {
    this.note(name, reason, code);
    this.refused.add(name);
    return undefined;
  }
}
