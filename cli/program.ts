/** Runs a command line as this process. */
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError, UsageError } from "../helpers/errors/errors.js";
import { packagePath } from "../helpers/files/package-path.js";
import { type CommandTable, exitWith } from "./io/command.js";
import { fail } from "./io/output.js";

async function run(commands: CommandTable, args: string[]): Promise<void> {
  const manifest = readFileSync(packagePath("package.json"), "utf8");
  const { version, description, bin } = JSON.parse(manifest) as { version: string; description: string; bin: object };
  const program = new Command(Object.keys(bin)[0]).description(description).version(version).exitOverride();
  program.addHelpText("after", `\nExample:\n  ${program.name()} validate instrumentation.yaml`);
  const called = args[0] === "help" ? args[1] : args[0];
  for (const [name, [summary, load]] of Object.entries(commands)) {
    const command = program.command(name).description(summary);
    if (name === called) (await load()).define(command);
  }
  await program.parseAsync(args, { from: "user" });
}

export async function main(commands: CommandTable): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE") process.exit();
      if (stream === process.stdout) fail(`cannot write to standard output: ${error.message}`);
      process.exit(2);
    });
  }

  try {
    await run(commands, process.argv.slice(2));
  } catch (error) {
    if (error instanceof CommanderError) exitWith(error.exitCode === 0 ? 0 : 2);
    else if (error instanceof InputError || error instanceof UsageError) {
      fail(error.message);
      exitWith(error instanceof InputError ? 1 : 2);
    } else throw error;
  }
}
