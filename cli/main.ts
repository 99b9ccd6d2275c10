#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError, UsageError } from "../text/errors.js";
import { type CommandModule, exitWith } from "./command.js";
import { fail } from "./output.js";

/** Each name is a file in `commands/`. Only the one that was called is loaded. */
const COMMANDS: Readonly<Record<string, string>> = {
  generate: "Write the types, CRDs, conversions and golden tests",
  diff: "Show what a schema bump changes and what it breaks",
  validate: "Check Instrumentation manifests and SDK config files",
  convert: "Convert manifests between v1alpha1 and v1beta1",
  wrap: "Turn an SDK config file into a v1beta1 manifest",
  migrate: "Bring an older file_format up to the pinned one",
  render: "Show what a container would get from an Instrumentation",
  translate: "Translate OTLP/JSON between semantic-convention versions",
  serve: "Run the conversion, admission and pod webhooks",
};

async function run(args: string[]): Promise<void> {
  const manifest = readFileSync(new URL("../../package.json", import.meta.url), "utf8");
  const { version, description } = JSON.parse(manifest) as { version: string; description: string };
  const program = new Command("otel-crdgen").description(description).version(version).exitOverride();
  program.addHelpText("after", "\nExample:\n  otel-crdgen validate instrumentation.yaml");
  const called = args[0] === "help" ? args[1] : args[0];
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === called)
      ((await import(new URL(`commands/${name}.js`, import.meta.url).href)) as CommandModule).define(command);
  }
  await program.parseAsync(args, { from: "user" });
}

// The YAML parser reads process.env for every token, and a plain object answers many times faster than the real one.
process.env = { ...process.env };

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") process.exit();
    if (stream === process.stdout) fail(`cannot write to standard output: ${error.message}`);
    process.exit(2);
  });
}

try {
  await run(process.argv.slice(2));
} catch (error) {
  if (error instanceof CommanderError) exitWith(error.exitCode === 0 ? 0 : 2);
  else if (error instanceof InputError || error instanceof UsageError) {
    fail(error.message);
    exitWith(error instanceof InputError ? 1 : 2);
  } else throw error;
}
