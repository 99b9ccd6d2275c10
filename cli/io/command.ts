import type { Command } from "commander";
import type { Io } from "./io.js";

/** What each file in `commands/` exports. */
export interface CommandModule {
  /** Declares the arguments, the options, a help example and the action. */
  define(command: Command, io: Io): void;
}

/** Each command's summary, and a function that loads it. */
export type CommandTable = Readonly<Record<string, readonly [string, () => Promise<CommandModule>]>>;

/** Ends a command's help with example calls. */
export function addExamples(command: Command, ...calls: string[]): void {
  const lines = calls.map((call) => `  ${command.parent?.name()} ${command.name()} ${call}`.trimEnd());
  command.addHelpText("after", `\n${calls.length > 1 ? "Examples" : "Example"}:\n${lines.join("\n")}`);
}
