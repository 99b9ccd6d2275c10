// A Go module that holds both kinds of generated package, beside the programs and the APIs of test/cluster/go-client.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { generate } from "../../../generator/index.js";
import { root } from "../paths.js";
import { mustRun } from "../programs.js";
import { TOOLS } from "./processes.js";

/** `out` has the whole package in module/v1beta1 already. Returns what runs a command in the module. */
export async function goModule(out) {
  const cwd = join(out, "module");
  await generate({ out, go: join(cwd, "otelconfig"), goConfigOnly: true });
  cpSync(join(root, "test/cluster/go-client"), cwd, { recursive: true });
  // The control plane's module has these dependencies, so they are compiled already.
  for (const name of ["go.mod", "go.sum"]) cpSync(join(root, "test/cluster/control-plane", name), join(cwd, name));
  const env = { ...process.env, CGO_ENABLED: "0", PATH: `${TOOLS}:${process.env.PATH}` };
  const go = (command, input) => mustRun(command.split(" "), { cwd, input, env });
  await go("controller-gen object paths=./v1alpha1;./v1beta1;./otelconfig;./own");
  return go;
}
