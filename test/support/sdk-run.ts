// Starts a real SDK from an injection plan.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect } from "vitest";
import { planInjection } from "../../runtime/index.js";
import { root, scratch } from "./cli.js";
import { cartOwners, cartPod, containerEnvironment } from "./kubelet.js";

export const nodeApp = { language: "nodejs", command: [process.execPath, join(root, "test/support/node-app.js")] };

export const cached = (name) => join(root, ".cache/sdks", name);

/** A class of test/sdks/apps under the Java agent. */
export function javaApp(name, version = undefined) {
  const classpath = ["", "opentelemetry-api.jar", "opentelemetry-context.jar"].map(cached).join(":");
  const agent = `-javaagent:${cached(`opentelemetry-javaagent${version ? `-${version}` : ""}.jar`)}`;
  return { language: "java", command: ["java", "-XX:TieredStopAtLevel=1", agent, "-cp", classpath, name] };
}

/** Runs an app that ends one span, with only the variables and the file of the plan. Returns what it printed. */
export async function runApp(
  { language, command: [program, ...args], env: own = {} },
  instrumentation,
  { pod = cartPod(), secrets } = {},
) {
  const plan = planInjection({ instrumentation, pod, owners: cartOwners, language, declarativeLanguages: [language] });
  expect(plan.skipped).toBe(false);
  const env = { PATH: process.env.PATH, LANG: "C.UTF-8", ...own, ...containerEnvironment(plan.env, secrets) };
  if (plan.file) env.OTEL_CONFIG_FILE = join(scratch({ [plan.file.path]: plan.file.content }), env.OTEL_CONFIG_FILE);
  const child = spawn(program, args, { env, stdio: ["ignore", "pipe", "pipe"] });
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { status, output: stdout + stderr };
}
