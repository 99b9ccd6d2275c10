// Runs command lines in this process. On a thread of its own, so that a test can wait for one without `await`.
import { Writable } from "node:stream";
import { workerData } from "node:worker_threads";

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

/** The imports are in here so that a broken build is an answer too. */
async function runBuilt(args, surroundings) {
  const [{ ALL_COMMANDS }, { run }] = await Promise.all([
    import("../../dist/cli/all-commands.js"),
    import("../../dist/cli/run.js"),
  ]);
  return run(ALL_COMMANDS, args, surroundings);
}

port.on("message", async ({ args, ...surroundings }) => {
  const [out, err] = [[], []];
  const status = await runBuilt(args, { ...surroundings, stdout: collector(out), stderr: collector(err) }).catch(
    (error) => error,
  );
  port.postMessage({ status, stdout: out.join(""), stderr: err.join("") });
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});
