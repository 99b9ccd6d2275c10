import type { Command } from "commander";
import { MIGRATION } from "../../repository/migrate.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import { addRewriteOptions, type RewriteFlags, rewriteFiles } from "./options/rewrite.js";

export function define(command: Command, io: Io): void {
  addRewriteOptions(command);
  command.action((args: string[], flags: RewriteFlags) => rewriteFiles(io, args, flags, MIGRATION));
  addExamples(command, "examples/old-config.yaml", "clusters/ --write");
}
