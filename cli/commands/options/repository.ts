/** The options of every command that reads a repository. */
import { type Command, Option } from "commander";
import { ignoreOption } from "./ignore.js";

export const fluxOption = (): Option =>
  new Option("--flux", "the files pass through Flux's post-build substitution: ${…} is Flux's, and $${…} the SDK's");

export const noFluxOption = (): Option =>
  new Option("--no-flux", "they do not, although a Flux Kustomization with postBuild covers them");

export function addRepositoryOptions(command: Command): void {
  command
    .argument("<file...>", "files or directories, or - for standard input")
    .option(
      "--exclude <pattern>",
      "pass over what this .gitignore pattern matches; can be repeated",
      (pattern, earlier: string[] = []) => [...earlier, pattern],
    )
    .addOption(fluxOption())
    .addOption(noFluxOption())
    .addOption(ignoreOption());
}
