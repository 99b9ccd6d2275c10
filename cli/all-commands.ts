import { RUNTIME_COMMANDS } from "./command-table.js";
import type { CommandTable } from "./io/command.js";

export const ALL_COMMANDS: CommandTable = {
  generate: ["Write the types, CRDs, conversions and golden tests", () => import("./commands/generate.js")],
  diff: ["Show what a schema bump changes and what it breaks", () => import("./commands/diff.js")],
  ...RUNTIME_COMMANDS,
};
