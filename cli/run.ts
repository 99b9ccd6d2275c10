/** Runs one command line. It touches no stream and no working directory but those that it is given. */
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError, UsageError } from "../helpers/errors/errors.js";
import { packagePath } from "../helpers/files/package-path.js";
import type { CommandTable } from "./io/command.js";
import { Io, type Surroundings } from "./io/io.js";

/** Returns the exit code. */
export async function run(
  commands: CommandTable,
  args: readonly string[],
  surroundings: Surroundings,
): Promise<number> {
  const io = new Io(surroundings);
  const manifest = readFileSync(packagePath("package.json"), "utf8");
  const { version, description, bin } = JSON.parse(manifest) as { version: string; description: string; bin: object };
  const program = new Command(Object.keys(bin)[0]).description(description).version(version).exitOverride();
  program.configureOutput({ writeOut: (text) => io.print(text), writeErr: (text) => io.stderr.write(text) });
  program.addHelpText("after", `\nExample:\n  ${program.name()} validate instrumentation.yaml`);
  const called = args[0] === "help" ? args[1] : args[0];
  for (const [name, [summary, load]] of Object.entries(commands)) {
    const command = program.command(name).description(summary);
    if (name === called) (await load()).define(command, io);
  }
  try {
    await program.parseAsync(args, { from: "user" });
    return io.exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof InputError || error instanceof UsageError)) throw error;
    io.fail(error.message);
    return error instanceof InputError ? 1 : 2;
  } finally {
    io.endProgress();
  }
}
