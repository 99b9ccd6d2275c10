#!/usr/bin/env node
/** The bin of a package that `generate --package` has made. */
import { useCompileCache } from "./compile-cache.js";

useCompileCache();
const [{ main }, { RUNTIME_COMMANDS }] = await Promise.all([import("./process.js"), import("./command-table.js")]);
await main(RUNTIME_COMMANDS);
