// A thread that sends probes and small admissions until it gets a message, and then reports the slowest answer in ms.
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import { send } from "./send.js";

const { port, ca, small } = workerData;
let [slowest, isStopped] = [0, false];
parentPort.once("message", () => {
  isStopped = true;
});
parentPort.postMessage("started");

// Each on a connection of its own, as the kubelet's probes are.
const loops = [["/readyz"], ["/validate", small]].map(async ([path, body]) => {
  for (; !isStopped; await sleep(100)) {
    const start = performance.now();
    await send({ port, ca, path, agent: false }, body);
    slowest = Math.max(slowest, performance.now() - start);
  }
});
await Promise.all(loops);
parentPort.postMessage(slowest);
