import { expect, test } from "vitest";
import { diff } from "../../generator/index.js";
import { semconvDir } from "../support/upstream.js";

/**
 * For each entry that upstream's changelog marks as breaking from v1.39.0 to v1.44.0, a change that shows it.
 * Model-labelled from the changelog. Two more are outside the promise: the meaning of a value, and an entity's
 * requirement levels.
 */
const ENTRIES = [
  ["event browser.web_vital", "now has browser.web_vital.name"],
  ["k8s.pod.memory.paging.faults", "renamed to k8s.pod.paging.faults", true],
  ["container.memory.usage", "counter became updowncounter", false],
  ["gen_ai.request.model", "is deprecated"],
  ["http.client.open_connections", "network.peer.address was recommended, and is opt_in", false],
  ["v8js.memory.heap.limit", "renamed to v8js.memory.heap.space.size", true],
  ["span graphql.server", "graphql.document was recommended, and is opt_in", false],
  ["process.executable", "the entity was added"],
  ["span gen_ai.execute_tool.internal", "gen_ai.tool.name was recommended, and is required"],
  ["span rpc.server", "no longer has client.address", false],
  ["error.message", "is deprecated"],
  ["span rpc.client", "no longer has network.transport", false],
  ["system.memory.shared", "renamed to system.memory.linux.shared", true],
  ["rpc.client.duration", "is deprecated"],
  ["rpc.grpc.request.metadata", "renamed to rpc.request.metadata", true],
  ["rpc.service", "is deprecated"],
  ["rpc.grpc.status_code", "is deprecated"],
  ["rpc.system", "renamed to rpc.system.name", false],
  ["system.linux.memory.available", "renamed to system.memory.linux.available", true],
];

test("diff shows what the changelog marks as breaking, none of which was stable", async () => {
  const { changes } = await diff(semconvDir("v1.38.0"), semconvDir());
  const isShown = ([name, text, translates]) =>
    changes.some(
      ({ subject, detail, translatable }) => subject === name && detail.includes(text) && translatable === translates,
    );
  expect(ENTRIES.filter((entry) => !isShown(entry))).toEqual([]);
  expect(changes.filter(({ impact }) => impact === "breaking")).toEqual([]);
});
