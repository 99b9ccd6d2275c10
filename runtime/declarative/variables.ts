/** Hands out the values of `OTEL_*` variables in the form that a config needs, and remembers which were used. */

import type { Path } from "../../text/data.js";
import type { Report } from "../finding.js";
import { DOWNWARD_VARIABLES } from "../injection/downward.js";
import type { PodEnvVar } from "../injection/pod.js";
import { forConfig, parseKubernetesText } from "../injection/template.js";

export class Variables {
  /** The variables whose values now stand in the config. */
  readonly inlined = new Set<string>();
  /** The variables that could not be carried and have been reported. */
  readonly refused = new Set<string>();
  readonly #env: ReadonlyMap<string, PodEnvVar>;
  readonly #report: Report;
  readonly #pathOf: (name: string) => Path;

  constructor(env: readonly PodEnvVar[], pathOf: (name: string) => Path, report: Report) {
    this.#env = new Map(env.map((variable) => [variable.name, variable]));
    this.#pathOf = pathOf;
    this.#report = report;
  }

  /** The first of these that is set. An SDK treats an empty variable as unset. */
  #find(names: string[]): PodEnvVar | undefined {
    for (const name of names) this.inlined.add(name);
    return names.map((name) => this.#env.get(name)).find((variable) => variable?.value || variable?.valueFrom);
  }

  /** Text for the config: the value itself, or a reference if the value is not in the manifest. */
  text(...names: string[]): string | undefined {
    const variable = this.#find(names);
    if (!variable?.value) return variable && `\${${variable.name}}`;
    return forConfig(
      parseKubernetesText(variable.value, (name) => this.#env.has(name) || DOWNWARD_VARIABLES.has(name)),
    );
  }

  /** Always a reference: the value may be a secret, and a config ends up in a ConfigMap. */
  reference(...names: string[]): string | undefined {
    const variable = this.#find(names);
    return variable && `\${${variable.name}}`;
  }

  number(...names: string[]): number | string | undefined {
    const text = this.text(...names);
    if (text === undefined || text.includes("${")) return text;
    return Number.isFinite(Number(text)) ? Number(text) : this.refuse(names, `${JSON.stringify(text)} is not a number`);
  }

  boolean(...names: string[]): boolean | string | undefined {
    const text = this.text(...names);
    return text === undefined || text.includes("${") ? text : text.toLowerCase() === "true";
  }

  /** An enum value. Variables may spell it in any case. */
  word(...names: string[]): string | undefined {
    const text = this.text(...names);
    return text?.includes("${") ? text : text?.toLowerCase();
  }

  /** A value that decides the config's structure, which a reference cannot do. */
  choice(...names: string[]): string | undefined {
    const word = this.word(...names);
    return word?.includes("${")
      ? this.refuse(names, "its value is not in the manifest, but it selects a component; the default is used")
      : word;
  }

  /** Reports the first of these that is set, and keeps it in `env`. */
  refuse(names: string[], reason: string): undefined {
    const name = this.#find(names)?.name;
    if (name !== undefined && !this.refused.has(name))
      this.#report("not-carried", this.#pathOf(name), `${name}: ${reason}`);
    if (name !== undefined) this.refused.add(name);
    return undefined;
  }
}
