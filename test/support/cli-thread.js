// Runs command lines in this process. On a thread of its own, so that a test can wait for one without `await`.
import { Writable } from "node:stream";
import { workerData } from "node:worker_threads";
import { ALL_COMMANDS } from "../../dist/cli/all-commands.js";
import { run } from "../../dist/cli/run.js";

const { port, done } = workerData;

function collector(chunks) {
  return new Writable({
    decodeStrings: false,
    write(chunk, _encoding, next) {
      chunks.push(chunk);
      next();
    },
  });
}

port.on("message", async ({ args, stdin, folder }) => {
  const [out, err] = [[], []];
  const status = await run(ALL_COMMANDS, args, { stdin, folder, stdout: collector(out), stderr: collector(err) }).catch(
    (error) => error,
  );
  port.postMessage({ status, stdout: out.join(""), stderr: err.join("") });
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});
