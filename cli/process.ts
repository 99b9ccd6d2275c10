/** Runs a command line as this process. */
import type { CommandTable } from "./io/command.js";
import { Io } from "./io/io.js";
import { run } from "./run.js";

export async function main(commands: CommandTable): Promise<void> {
  const streams = { stdout: process.stdout, stderr: process.stderr };
  for (const stream of Object.values(streams)) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE") process.exit();
      if (stream === process.stdout) new Io(streams).fail(`cannot write to standard output: ${error.message}`);
      process.exit(2);
    });
  }
  process.exitCode = await run(commands, process.argv.slice(2), streams);
}
