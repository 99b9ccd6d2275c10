/** Applies steps to the spans, metrics or log records of one scope. Each function returns new messages. */
import type { Path } from "../../text/data.js";
import type { Report } from "../finding.js";
import { dataPoints, type Message, repeated, text, withDataPoints } from "./otlp.js";
import { type Note, planRenames, renameKeys } from "./rename.js";
import { joinMetrics, splitMetrics } from "./split.js";
import type { Step, Subject } from "./steps.js";

export type Translate = (items: Message[], steps: readonly Step[], path: Path, report: Report) => Message[];

const noteAt =
  (path: Path, report: Report): Note =>
  (code, message) =>
    report(code, path, message);

/** A message with the keys of its attributes renamed by the steps. */
export function translateKeys(
  message: Message,
  steps: readonly Step[],
  subject: Subject,
  path: Path,
  report: Report,
): Message {
  const attributes = repeated(message, "attributes", path);
  const before: readonly string[] = attributes.map((attribute) => text(attribute, "key"));
  const note = noteAt(path, report);
  const keys = steps.reduce((current, step) => renameKeys(step, current, subject, note), before);
  if (keys === before) return message;
  return { ...message, attributes: attributes.map((attribute, index) => ({ ...attribute, key: keys[index] })) };
}

export const translateLogs: Translate = (records, steps, path, report) =>
  records.map((record, index) => translateKeys(record, steps, { section: "logs" }, [...path, index], report));

export const translateSpans: Translate = (spans, steps, path, report) =>
  spans.map((original, index) => {
    const [at, span] = [[...path, index], text(original, "name")];
    const translated = translateKeys(original, steps, { section: "spans", span }, at, report);
    const events = repeated(original, "events", at).map((event, position) =>
      translateEvent(event, span, steps, [...at, "events", position], report),
    );
    return events.length > 0 ? { ...translated, events } : translated;
  });

/** Step by step, because a filter sees the name that the event has at that point. */
function translateEvent(original: Message, span: string, steps: readonly Step[], path: Path, report: Report): Message {
  let event = original;
  for (const step of steps) {
    const subject = { section: "span_events", span, event: text(event, "name") } as const;
    event = translateKeys(event, [step], subject, path, report);
    if (!step.names || step.change.kind !== "rename_events") continue;
    const name = planRenames(step, new Set([subject.event]), subject, false, noteAt(path, report)).get(subject.event);
    if (name !== undefined) event = { ...event, name };
  }
  return event;
}

export const translateMetrics: Translate = (original, steps, path, report) => {
  const note = noteAt(path, report);
  const relevant = steps.filter(({ change }) => change.section === "all" || change.section === "metrics");
  return relevant.reduce((metrics, step) => {
    if (!step.names) return (step.up ? splitMetrics : joinMetrics)(metrics, step.change, path, note);
    if (step.change.kind === "rename_metrics") {
      const renames = planRenames(
        step,
        new Set(metrics.map((metric) => text(metric, "name"))),
        { section: "metrics" },
        true,
        note,
      );
      return metrics.map((metric) =>
        renames.has(text(metric, "name")) ? { ...metric, name: renames.get(text(metric, "name")) } : metric,
      );
    }
    return metrics.map((metric, index) => {
      const [at, subject] = [[...path, index], { section: "metrics", metric: text(metric, "name") } as const];
      const before = dataPoints(metric, at);
      const points = before.map((point) => translateKeys(point, [step], subject, at, report));
      return points.some((point, position) => point !== before[position]) ? withDataPoints(metric, points) : metric;
    });
  }, original);
};
