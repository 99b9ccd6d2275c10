import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs two jobs in turn, so that a change in the machine's load meets both. Returns each one's median in ms. */
export async function race(ours, peer, rounds = 9) {
  const times = [[], []];
  for (let round = -2; round < rounds; round++) {
    for (const [index, job] of [ours, peer].entries()) {
      const start = performance.now();
      const own = await job();
      if (round >= 0) times[index].push(typeof own === "number" ? own : performance.now() - start);
    }
  }
  return times.map(median);
}

/** A job that calls `work` many times, and gives the time of one call. */
export const repeated = (count, work) => () => {
  const start = performance.now();
  for (let done = 0; done < count; done++) if (!work()) throw new Error("the measured call failed");
  return (performance.now() - start) / count;
};

const REPORT_MEMORY = fileURLToPath(new URL("report-memory.cjs", import.meta.url));

// With a machine's own certificates, every start of Node 20 would take tens of milliseconds longer.
const { NODE_EXTRA_CA_CERTS: _certificates, ...env } = process.env;

/** Runs Node as a process. Returns its output and its peak memory in MiB. */
export function node(args, expectedStatus = 0, binary = process.execPath) {
  const run = spawnSync(binary, ["--require", REPORT_MEMORY, ...args], {
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (run.status !== expectedStatus) throw new Error(run.stderr);
  return { stdout: run.stdout, mebibytes: Number(run.stderr.trim().split("\n").at(-1)) / 1024 };
}

/** The most memory that a running process has had. Linux only. */
export const peakMebibytes = (pid) =>
  Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024;
