// Prints the results as rows of a Markdown table. A ratio over its limit sets the exit code.
import { cpus } from "node:os";

const figure = (value) => Number(value.toPrecision(3));
const time = (ms) => (ms < 0.1 ? `${figure(ms * 1000)} µs` : `${figure(ms)} ms`);

export function printHead() {
  console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0].model}\n`);
  console.log("| Work | Ours | Peer | Ratio | At most |\n| --- | --- | --- | --- | --- |");
}

function row(name, ours, peer, ratio, limit) {
  console.log(`| ${name} | ${ours} | ${peer} | ${ratio.toFixed(2)} | ${limit}${ratio > limit ? " MISSED" : ""} |`);
  if (ratio > limit) process.exitCode = 1;
}

export const compare = (name, [ours, peer], limit) => row(name, time(ours), time(peer), ours / peer, limit);

/** A figure that has a fixed limit in the place of a peer. */
export const within = (name, value, limit, unit) =>
  row(name, `${figure(value)} ${unit}`, `${limit} ${unit}`, value / limit, 1);
