#!/usr/bin/env node
import { ALL_COMMANDS } from "./all-commands.js";
import { main } from "./process.js";

await main(ALL_COMMANDS);
