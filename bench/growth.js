// How time and memory grow at ten times the input. What a run with next to no input takes is subtracted from both sides.
import { CLI, manifestFiles, manifestList, multipliedSchema, newFolder, write } from "./inputs.js";
import { median, node } from "./measure.js";

export function growth(name, timeRatio, memoryRatio) {
  console.log(
    `| ${name} | ${timeRatio.toFixed(1)}x | ${memoryRatio ? `${memoryRatio.toFixed(1)}x` : "not measured"} |`,
  );
  if (Math.max(timeRatio, memoryRatio ?? 0) > 12) process.exitCode = 1;
}

/** `object` is a v1alpha1 Instrumentation. */
export function measureGrowth(object) {
  console.log("\n| Ten times the input | Time | Memory |\n| --- | --- | --- |");
  const withAttributes = (count) => {
    const resourceAttributes = Object.fromEntries(
      Array.from({ length: count }, (_, index) => [`key.${index}`, "value"]),
    );
    return write("a.json", JSON.stringify({ ...object, spec: { resource: { resourceAttributes } } }));
  };
  for (const [name, size, command] of [
    [
      "`generate`: 20 copies of every type",
      2,
      (copies) => ["generate", "--check", "--out", newFolder(), "--config", multipliedSchema(copies)],
    ],
    ["`validate`: 10,000 files", 1000, (count) => ["validate", manifestFiles(count || 1)]],
    ["`convert`: a List of 50,000", 5000, (count) => ["convert", manifestList(count || 1), "--to", "v1beta1"]],
    [
      "`render`: 50,000 attributes",
      5000,
      (count) => ["render", withAttributes(count), "--pod", "examples/pod.yaml", "--language", "go"],
    ],
  ]) {
    const commands = [0, size, size * 10].map(command);
    // The sizes take turns, so that a change in the machine's load meets all three.
    const rounds = Array.from({ length: 5 }, () =>
      commands.map((args) => {
        const start = performance.now();
        const { mebibytes } = node([CLI, ...args], Number(args.includes("--check")));
        return { mebibytes, ms: performance.now() - start };
      }),
    );
    const ratio = (figure) => {
      const [none, one, ten] = [0, 1, 2].map((index) => median(rounds.map((round) => round[index][figure])));
      return (ten - none) / (one - none);
    };
    growth(name, ratio("ms"), ratio("mebibytes"));
  }
}
