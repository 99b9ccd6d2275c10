/** Runs the real kustomize, by itself or inside kubectl, without plugins and without a network. */

import { execFile } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { devNull } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";
import { isFile } from "../../helpers/files/files.js";
import type { Host } from "../files/host.js";

const SUBCOMMANDS = { kustomize: "build", kubectl: "kustomize" } as const;
const SECONDS = 120;

/** Nothing listens on port 0. */
const NOWHERE = "http://127.0.0.1:0";
/** No build that names something remote is started. These stop one that hides it, and keep kubectl from any cluster. */
const SEALED = {
  GIT_ALLOW_PROTOCOL: "none",
  KUBECONFIG: devNull,
  KUBERC: "off",
  ...Object.fromEntries(["HTTP_PROXY", "HTTPS_PROXY", "http_proxy", "https_proxy"].map((name) => [name, NOWHERE])),
  NO_PROXY: "",
  no_proxy: "",
};

export type BuildResult = { output: string } | { failure: string };

export interface Tool {
  name: string;
  build(folder: string, signal: AbortSignal): Promise<BuildResult>;
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return isFile(path);
  } catch {
    return false;
  }
}

export function findTool(io: Host): Tool | undefined {
  const folders = (io.env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  for (const [name, subcommand] of Object.entries(SUBCOMMANDS)) {
    const program = folders
      .map((folder) => join(folder, process.platform === "win32" ? `${name}.exe` : name))
      .find(isProgram);
    if (!program) continue;
    // A version manager picks the program by the working directory.
    const options = { cwd: io.path("."), env: { ...io.env, ...SEALED }, timeout: SECONDS * 1000, maxBuffer: 2 ** 28 };
    const build: Tool["build"] = (folder, signal) =>
      new Promise((resolve) => {
        // Flux lets a kustomization read files outside its folder too.
        const args = [subcommand, folder, "--load-restrictor", "LoadRestrictionsNone"];
        execFile(program, args, { ...options, signal }, (error, output, stderr) => {
          const said = stderr
            .replace(/^# Warning.*$/gm, "")
            .replace(/\s+/g, " ")
            .trim()
            .replace(/^error: /i, "");
          const silent = error?.killed
            ? `it did not end within ${SECONDS} s`
            : `it ended with ${error?.code ?? error?.signal}`;
          resolve(error ? { failure: said || silent } : { output });
        });
      });
    return { name, build };
  }
  return undefined;
}
