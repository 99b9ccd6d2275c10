/**
 * What one run shows. Each application ends the server span `probe-span`, counts `probe.count`, records `probe.time`
 * and logs `probe-log`. Then it calls the receiver with the headers of its propagators.
 */
import type { IncomingHttpHeaders } from "node:http";

export const MARKS = { traces: /probe-span/, metrics: /probe[._]count/, logs: /probe-log/ };
export type Signal = keyof typeof MARKS;
export const SIGNALS = Object.keys(MARKS) as Signal[];

export interface Observation {
  /** Every export and scrape, uncompressed. Names stand in it as they are in any encoding. */
  exported: string;
  /** The last export of each signal. */
  requests: Partial<Record<Signal, { headers: IncomingHttpHeaders; isCompressed: boolean }>>;
  /** For each metric that came as protobuf: its kind of data, and `delta` or `cumulative` after that. */
  metrics: Record<string, string>;
  /** The headers of the application's own call. */
  call: IncomingHttpHeaders;
  /** What the process printed. */
  output: string;
  /** The agent has exported to the endpoint of its variables, and so has not read the file. */
  usedVariables: boolean;
}

/** What a config is meant to do, beyond delivering all three signals. */
export interface Intent {
  /** It turns these off. */
  drops?: readonly Signal[];
  /** It may turn these off. */
  mayDrop?: readonly Signal[];
  /** It exports to standard output. */
  prints?: boolean;
  /** Whether the setting has had its effect. Without this or `drops`, nothing tells. */
  shows?(seen: Observation): boolean;
}

/** The words are those of `schemas/measured/`, which docs/reference/agents.md explains. */
export function outcomeOf(seen: Observation, { drops = [], mayDrop = [], prints, shows }: Intent): string {
  if (seen.output.includes("PROBE-RAISED")) return "raises";
  const text = seen.exported + (prints ? seen.output : "");
  const missing = SIGNALS.filter((signal) => !MARKS[signal].test(text));
  const lost = missing.filter((signal) => !drops.includes(signal) && !mayDrop.includes(signal));
  if (lost.length > 0 && missing.length === SIGNALS.length) return "fails";
  if (seen.output.includes("PROBE-NO-LIBRARIES")) return "half-starts";
  if (lost.length > 0) return `loses ${lost.join(" ")}`;
  if (drops.length === 0 && !shows) return "starts";
  return drops.every((signal) => missing.includes(signal)) && (shows?.(seen) ?? true) ? "works" : "ignored";
}
