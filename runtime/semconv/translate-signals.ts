/** Applies steps to the spans, metrics or log records of one scope. Each function returns new messages. */
import type { Path } from "../../helpers/data/data.js";
import type { Report } from "../findings/finding.js";
import { dataPoints, isSameValue, type Message, repeated, text, withDataPoints, withNames } from "./otlp.js";
import { type Note, planRenames, renameKeys } from "./rename.js";
import { joinMetrics, splitMetrics } from "./split.js";
import type { Step, Subject } from "./steps.js";

export type Translate = (items: Message[], steps: readonly Step[], path: Path, report: Report) => Message[];

export const noteAt =
  (path: Path, report: Report): Note =>
  (code, message) =>
    report(code, path, message);

/** A message with the keys of its attributes renamed by the steps. */
function translateKeys(
  message: Message,
  steps: readonly Step[],
  subject: Subject,
  path: Path,
  report: Report,
): Message {
  const attributes = repeated(message, "attributes", path);
  const keys = keysAfter(attributes, steps, subject, noteAt(path, report));
  return keys.every((key, index) => key === text(attributes[index] ?? {}, "key"))
    ? message
    : { ...message, attributes: withNames(attributes, "key", keys) };
}

export function keysAfter(
  attributes: readonly Message[],
  steps: readonly Step[],
  subject: Subject,
  note: Note,
): readonly string[] {
  const values = attributes.map(({ value }) => value);
  const keys: readonly string[] = attributes.map((attribute) => text(attribute, "key"));
  return steps.reduce((current, step) => renameKeys(step, current, values, subject, note), keys);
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
    const name = planRenames(step, new Set([subject.event]), subject, () => true, noteAt(path, report)).get(
      subject.event,
    );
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
      const names = metrics.map((metric) => text(metric, "name"));
      const dataOf = (name: string): Message[] =>
        metrics.filter((metric) => metric.name === name).map(({ name: _name, description: _text, ...data }) => data);
      const renames = planRenames(
        step,
        new Set(names),
        { section: "metrics" },
        (a, b) => isSameValue(dataOf(a), dataOf(b)),
        note,
      );
      // Several metrics of a scope may have one name, so all of a name stay or go together.
      const survivor = (name: string): string | undefined =>
        names.includes(name) && !renames.has(name) ? name : names.find((old) => renames.get(old) === name);
      return metrics.flatMap((metric): Message[] => {
        const name = renames.get(text(metric, "name"));
        return name === undefined ? [metric] : survivor(name) === metric.name ? [{ ...metric, name }] : [];
      });
    }
    return metrics.map((metric, index) => {
      const [at, subject] = [[...path, index], { section: "metrics", metric: text(metric, "name") } as const];
      const before = dataPoints(metric, at);
      const points = before.map((point) => translateKeys(point, [step], subject, at, report));
      return points.some((point, position) => point !== before[position]) ? withDataPoints(metric, points) : metric;
    });
  }, original);
};
