/**
 * The annotation that says that a pod has been configured. It keeps a second call from changing anything, and carries
 * the notices to the validating webhook, which is the first to know the pod's name. For `status`, it says what
 * each container was made from.
 */

import { listAt, own, textAt, valueAt } from "../../helpers/data/data.js";
import { ANNOTATION_PREFIX } from "../kubernetes/agents.js";
import type { Pod } from "../kubernetes/pod.js";
import { jsonAnnotation, withAnnotations } from "../objects/any-object.js";
import { INJECTION_LANGUAGES } from "../objects/instrumentation.js";
import type { Notice } from "../selection/selection.js";
import { lastWritten } from "./authorship.js";
import type { Outcome } from "./origin.js";

const RECEIPT = `${ANNOTATION_PREFIX}v1beta1-injection`;

/** What a receipt may take of a pod's annotations. */
export const MAX_RECEIPT_BYTES = 4096;

/** The longest message that an event of `events.k8s.io` may have, in bytes. */
const MAX_MESSAGE_BYTES = 1024;

/** Each notice once, on one line and short enough for an event. */
export function tidyNotices(notices: readonly Notice[]): Notice[] {
  const tidy = notices.map(({ reason, message }) => {
    const line = Buffer.from(message.replace(/\p{Cc}/gu, " "));
    const text = line.length > MAX_MESSAGE_BYTES ? `${line.subarray(0, MAX_MESSAGE_BYTES - 6)}…` : String(line);
    return [text, { reason, message: text }] as const;
  });
  return [...new Map(tidy).values()];
}

export function withReceipt(pod: Pod, all: readonly Notice[], outcomes: readonly Outcome[]): Pod {
  // A container that is left out is later judged by what it shows.
  let room = MAX_RECEIPT_BYTES / 2;
  const targets = outcomes.filter((outcome) => {
    room -= Buffer.byteLength(JSON.stringify(outcome));
    return room >= 0;
  });
  // Skips matter more than warnings, so they are the last to be left out.
  const sorted = tidyNotices(all).sort(
    (a, b) => Number(a.reason === "InjectionWarning") - Number(b.reason === "InjectionWarning"),
  );
  const write = (count: number): string => {
    const more = {
      reason: "InjectionWarning",
      message: `and ${sorted.length - count} more; otel-crdgen render shows all`,
    };
    const notices = count < sorted.length ? [...sorted.slice(0, count), more] : sorted;
    return JSON.stringify({ at: lastWritten(pod), targets, ...(notices.length > 0 && { notices }) });
  };
  let count = 0;
  while (count < sorted.length && Buffer.byteLength(RECEIPT + write(count + 1)) <= MAX_RECEIPT_BYTES) count++;
  return withAnnotations(pod, { [RECEIPT]: write(count) });
}

export function hasReceipt(pod: Pod): boolean {
  return own(pod.metadata?.annotations, RECEIPT) !== undefined;
}

const parsed = (pod: Pod): unknown => jsonAnnotation(pod, RECEIPT);

/** A receipt that 0.1.0 wrote has none. */
export function outcomesOf(pod: Pod): Outcome[] {
  return listAt(parsed(pod), ["targets"]).flatMap((entry) => {
    const [container, object = "", digest, skipped] = ["container", "object", "digest", "skipped"].map((key) =>
      textAt(entry, [key]),
    );
    const language = INJECTION_LANGUAGES.find((one) => one === textAt(entry, ["language"]));
    const own = listAt(entry, ["own"]).map(String);
    return container && language && digest
      ? { container, language, object, digest, own, ...(skipped && { skipped }) }
      : [];
  });
}

/** The notices of a receipt that was written for this very request. One that came with a copied pod does not count. */
export function readReceipt(pod: Pod): Notice[] | undefined {
  return valueAt(parsed(pod), ["at"]) === lastWritten(pod) ? recordedNotices(pod) : undefined;
}

export function recordedNotices(pod: Pod): Notice[] {
  return listAt(parsed(pod), ["notices"]).map((notice) => ({
    reason:
      (["InstrumentationInvalid", "InjectionSkipped"] as const).find((one) => one === textAt(notice, ["reason"])) ??
      "InjectionWarning",
    message: textAt(notice, ["message"]) ?? "",
  }));
}
