// Prints a process's peak memory in KiB as it ends. The figure of `resourceUsage` would include its parent's. Linux only.
const { readFileSync } = require("node:fs");

process.on("exit", () => console.error(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]));
