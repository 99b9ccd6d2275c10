/** Runs every feature on one agent. */

import { earlierFormats } from "../generator/import/earlier-formats.js";
import { readInput } from "../generator/import/pins.js";
import { buildConfigModel } from "../generator/model/model.js";
import { packagePath } from "../helpers/files/package-path.js";
import { toYaml } from "../helpers/yaml/write.js";
import type { Agent } from "./agents.js";
import { Bench } from "./bench.js";
import { complete } from "./complete.js";
import { type Config, featuresOf } from "./features.js";
import { intentOf } from "./intents.js";
import { mistakes } from "./mistakes.js";
import { type Intent, outcomeOf } from "./observation.js";
import { CHOICES, LOCAL_DETECTORS, WELL_KNOWN } from "./samples.js";

export interface Measurement {
  readsFile: boolean;
  outcomes: Record<string, string>;
}

/** Every so many runs, and the first with each outcome, are repeated under the real agent. */
const CONFIRM_EVERY = 150;
/** What is below a feature with one of these outcomes cannot be told from it. */
const BROKEN = /^(?:fails|half-starts|raises|loses)/;

/** The pinned format and those before it, newest first. */
function knownFormats() {
  const config = readInput("config", packagePath());
  const none = { config: new Map(), kubernetes: new Map(), milliseconds: new Set<string>() };
  const all = [config.facts, ...earlierFormats(config, packagePath()).formats.toReversed()];
  return all.map((facts) => buildConfigModel({ ...facts, support: {} }, false, none));
}

/** `onRun` is told of each run, with what the agent printed. */
export async function measure(
  agent: Agent,
  onRun?: (id: string, outcome: string, output: string) => void,
): Promise<Measurement> {
  const [bench, formats] = [await Bench.open(agent), knownFormats()];
  const outcomes: Record<string, string> = {};
  const run = async (id: string, config: Config, stated: Intent): Promise<void> => {
    const text = toYaml(config);
    const intent = { prints: /\b(?:console|otlp_file)\b/.test(text), ...stated };
    const seen = await bench.runInBatch(text);
    const [outcome, earlier] = [outcomeOf(seen, intent), Object.values(outcomes)];
    onRun?.(id, outcome, seen.output);
    outcomes[id] = outcome;
    if (earlier.includes(outcome) && earlier.length % CONFIRM_EVERY !== 0) return;
    const real = await bench.runReal(text);
    if (outcomeOf(real, intent) !== outcome)
      throw new Error(`${id}: "${outcome}" in the batch, but "${outcomeOf(real, intent)}" by itself\n${real.output}`);
  };
  try {
    if ((await bench.runReal(toYaml(complete({}, "1.0", bench)))).usedVariables) return { readsFile: false, outcomes };
    const plugins: Record<string, string[]> = {};
    for (const [kind, name] of [...(await bench.startBatch()), ...WELL_KNOWN].sort()) {
      const choice = CHOICES[kind];
      if (choice) plugins[choice] = [...(plugins[choice] ?? []), name];
    }

    const numbers = formats.map(({ fileFormat }) => fileFormat);
    for (const number of ["0.4", "1.0-rc.3", ...numbers.toReversed(), "*"])
      await run(`file_format=${number}`, complete({}, number.replace("*", "1.99"), bench), { shows: () => true });
    const format = numbers.find((number) => outcomes[`file_format=${number}`] === "works");
    if (!format) throw new Error(`it reads none of the formats ${numbers.join(", ")}`);
    await run("mistake patch-format", complete({}, `${format}.0`, bench), {});
    for (const [name, [sections, intent = {}]] of Object.entries(mistakes(bench.receiver)))
      await run(`mistake ${name}`, complete(sections, format, bench, true), intent);

    const skipped = new Set<string>();
    for (const { id, parent = "", config } of formats.flatMap(({ types }) => featuresOf(types, plugins))) {
      const detector = /ResourceDetector\.(.+)/.exec(id)?.[1];
      if (id in outcomes) continue;
      if (skipped.has(parent) || BROKEN.test(outcomes[parent] ?? "")) skipped.add(id);
      else if (detector && !LOCAL_DETECTORS.includes(detector)) outcomes[id] = "listed";
      else await run(id, complete(config, format, bench), intentOf(id));
    }
    return { readsFile: true, outcomes };
  } finally {
    bench.close();
  }
}
