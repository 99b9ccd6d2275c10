#!/usr/bin/env node
/** The bin of a package that `generate --package` has made. */
import { RUNTIME_COMMANDS } from "./command-table.js";
import { main } from "./process.js";

await main(RUNTIME_COMMANDS);
