// Findings against reality, on configs that the facts were not made from. SEEDS=FIRST-LAST tries others.
import { expect, test } from "vitest";
import { AGENTS } from "../../probe/agents.js";
import { Bench } from "../../probe/bench.js";
import { outcomeOf } from "../../probe/observation.js";
import { planInjection, renderConfig, validate } from "../../runtime/index.js";
import { combinedConfig } from "../support/combined-configs.js";
import { cartPod, containerEnvironment } from "../support/kubelet.js";
import { beta } from "../support/objects.js";

const [first, last] = (process.env.SEEDS ?? "1-30").split("-").map(Number);
const PREDICTS_FAILURE = /does not start|stops part-way|raises an exception|exports no|every span is dropped/;

test.concurrent.each(AGENTS.filter(({ isDefault, language }) => isDefault && language !== "nodejs"))(
  "on $language $version, each config that fails has a finding that says so, and no other has",
  { timeout: 60 * 60_000 },
  async (agent) => {
    const { language } = agent;
    const bench = await Bench.open(agent);
    const [counts, wrong] = [{ failed: 0, worked: 0 }, []];
    try {
      for (let seed = first; seed <= last; seed++) {
        const spec = combinedConfig(seed, bench.receiver);
        const instrumentation = beta({ ...spec, python: { image: "python-agent:1" } });
        const findings = validate(instrumentation, { language }).map(({ message }) => message);
        const plan = planInjection({ instrumentation, pod: cartPod(), language });
        // What has an error reaches no pod, so it is run as it stands, to see that the error is deserved.
        const text = plan.file?.content ?? renderConfig(spec.declarativeConfig);
        const seen = await bench.runReal(text, containerEnvironment(plan.file ? plan.env : spec.env));
        const outcome = outcomeOf(seen, { prints: /console|otlp_file/.test(text) });
        counts[outcome === "starts" ? "worked" : "failed"]++;
        if ((outcome !== "starts") !== PREDICTS_FAILURE.test(findings.join()))
          wrong.push({ seed, outcome, findings, config: JSON.stringify(spec), output: seen.output.slice(-700) });
      }
    } finally {
      bench.close();
    }
    console.info(
      `${language}: ${counts.failed} failed and ${counts.worked} worked; ${wrong.length} were judged wrongly`,
    );
    expect(wrong).toEqual([]);
    expect(Math.min(counts.failed, counts.worked)).toBeGreaterThan((last - first) / 6);
  },
);
