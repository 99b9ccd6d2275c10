/** Records Warning events on pods, in the background. */

import { randomBytes } from "node:crypto";
import { hostname } from "node:os";
import { reasonOf } from "../../helpers/errors/errors.js";
import type { Notice, Pod } from "../../runtime/index.js";
import { log } from "../monitoring/log.js";
import { events } from "../monitoring/metrics.js";
import type { Api } from "./api.js";
import { patiently } from "./api.js";

/** Events are written one at a time, so that a large rollout cannot flood the API server. Beyond this, they are dropped. */
const MAX_WAITING = 1000;
const IDLE_MS = 10_000;

export function eventRecorder(api: Api): (pod: Pod, namespace: string, notice: Notice) => void {
  let [queue, waiting] = [Promise.resolve(), 0];
  return ({ metadata = {} }, namespace, { reason, message }) => {
    if (waiting >= MAX_WAITING) return events.inc({ reason, result: "dropped" });
    const name = metadata.name || metadata.generateName || "pod";
    const now = new Date().toISOString();
    const body = {
      apiVersion: "v1",
      kind: "Event",
      metadata: { name: `${name.slice(0, 230).replace(/[.-]+$/, "")}.${randomBytes(8).toString("hex")}` },
      involvedObject: { apiVersion: "v1", kind: "Pod", namespace, name, uid: metadata.uid },
      type: "Warning",
      reason,
      message,
      source: { component: "otel-crdgen" },
      reportingComponent: "otel-crdgen",
      reportingInstance: hostname(),
      count: 1,
      firstTimestamp: now,
      lastTimestamp: now,
    };
    waiting++;
    queue = queue.then(async () => {
      try {
        // A pause that the server asks for holds back the events behind this one too.
        await patiently(api, `/api/v1/namespaces/${encodeURIComponent(namespace)}/events`, { body, idleMs: IDLE_MS });
        events.inc({ reason, result: "written" });
      } catch (error) {
        events.inc({ reason, result: "failed" });
        log("event not written", { reason: reasonOf(error) });
      }
      waiting--;
    });
  };
}
