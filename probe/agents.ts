/** The agents that are measured, and how each is started. test/sdks/install.sh puts them in place. */
import { join } from "node:path";
import { packagePath } from "../helpers/files/package-path.js";

export interface Program {
  command: string[];
  env: Record<string, string>;
}

export interface Agent {
  language: "java" | "python" | "nodejs";
  /** The Java agent's release, or `example` for the image in `examples/`. */
  version: string;
  /** An image of this version is what a pod gets unless its object names another. */
  isDefault: boolean;
  /** One application under the agent, loaded as the operator loads it. */
  real: Program;
  /** One process that takes many configs. */
  batch: Program;
}

const cached = (...path: string[]): string => join(packagePath(".cache/sdks"), ...path);
const app = (name: string): string => packagePath(`probe/apps/${name}`);

function java(version: string): Agent {
  const start = ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];
  const agent = `-javaagent:${cached(`opentelemetry-javaagent-${version}.jar`)}`;
  const classes = ["", "opentelemetry-api.jar", "opentelemetry-context.jar"].map((name) => cached(name)).join(":");
  const idle = ["-Dotel.sdk.disabled=true", "-Dotel.instrumentation.common.default-enabled=false"];
  return {
    language: "java",
    version,
    isDefault: version === "2.30.0",
    real: { command: [...start, agent, "-cp", classes, "Work"], env: {} },
    batch: { command: [...start, agent, ...idle, "-cp", cached("batch"), "Batch"], env: {} },
  };
}

const python = (script: string, ...folders: string[]): Program => ({
  command: [cached("bare-python/bin/python"), "-u", "-B", app(script)],
  env: { PYTHONPATH: folders.map((folder) => cached("python-image", folder)).join(":") },
});

const node = (script: string, ...flags: string[]): Program => ({
  command: [process.execPath, ...flags, app(script)],
  // The application shares the agent's API packages, wherever this repository has its own.
  env: { PROBE_PACKAGES: cached("node-image/package.json") },
});

export const AGENTS: readonly Agent[] = [
  {
    language: "python",
    version: "example",
    isDefault: true,
    real: python("work.py", "opentelemetry/instrumentation/auto_instrumentation", ""),
    batch: python("batch.py", ""),
  },
  {
    language: "nodejs",
    version: "example",
    isDefault: true,
    real: node("work.cjs", "--require", cached("node-image/autoinstrumentation.js")),
    batch: node("batch.cjs"),
  },
  ...["2.25.0", "2.26.0", "2.28.0", "2.30.0", "2.34.0"].map(java),
];
