// Measures `serve` where it meets a cluster. Exits with 1 if a figure is over its limit.
import { LOADS, measureLoad } from "./load.js";
import { measurePods } from "./pods.js";
import { compare, printHead, within } from "./table.js";

printHead();
const { times, mebibytes, status } = await measurePods(1000);
compare("creating a pod", times, 1.5);
within("`serve --inject` with 1,000 Instrumentations, peak memory", mebibytes, 250, "MiB");
within(`\`status\` with 10,000 pods (${status.seconds.toFixed(1)} s), peak memory`, status.mebibytes, 300, "MiB");

console.log("\n| Load | Answered in | Slowest probe or small admission | Peak memory |\n| --- | --- | --- | --- |");
for (const [name, requests] of Object.entries(LOADS)) {
  const { seconds, slowest, mebibytes: peak } = await measureLoad(requests());
  const missed = slowest > 1000 || peak > 1024;
  console.log(
    `| ${name} | ${seconds.toFixed(1)} s | ${slowest.toFixed(0)} ms | ${peak.toFixed(0)} MiB${missed ? " MISSED" : ""} |`,
  );
  if (missed) process.exitCode = 1;
}
