#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { ALL_COMMANDS } from "./all-commands.js";
import { main } from "./process.js";

// `generate` runs a lot of code once. V8's optimiser would take a core from its second thread and finish too late to help.
if (process.argv[2] === "generate") setFlagsFromString("--no-opt");

await main(ALL_COMMANDS);
