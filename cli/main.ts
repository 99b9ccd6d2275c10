#!/usr/bin/env node
import { useCompileCache } from "./compile-cache.js";

useCompileCache();
if (process.argv[2] === "generate") {
  // It runs a lot of code once. V8's optimiser would take a core from its second thread and finish too late to help.
  process.getBuiltinModule("node:v8").setFlagsFromString("--no-opt");
  (await import("../generator/compiler/thread.js")).startCompiler();
}

const [{ main }, { ALL_COMMANDS }] = await Promise.all([import("./process.js"), import("./all-commands.js")]);
await main(ALL_COMMANDS);
