/** An agent beside a receiver, on which configs are run one after another. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generate } from "selfsigned";
import type { Agent, Program } from "./agents.js";
import type { Observation } from "./observation.js";
import { type Receiver, startReceiver } from "./receiver.js";

const DONE = "PROBE-DONE\n";
const PATIENCE_MS = 120_000;

export class Bench {
  /** It holds `cert.pem` and `key.pem`, and whatever is written to `exported.jsonl` counts as exported. */
  readonly folder = mkdtempSync(join(tmpdir(), "otel-crdgen-"));
  readonly receiver: Receiver;
  readonly #agent: Agent;
  #batch: ReturnType<Bench["start"]> | undefined;

  private constructor(agent: Agent, receiver: Receiver) {
    this.#agent = agent;
    this.receiver = receiver;
  }

  static async open(agent: Agent): Promise<Bench> {
    const pems = await generate([{ name: "commonName", value: "localhost" }], {
      algorithm: "sha256",
      extensions: [
        { name: "basicConstraints", cA: true },
        { name: "subjectAltName", altNames: [{ type: 2, value: "localhost" }] },
      ],
    });
    const bench = new Bench(agent, await startReceiver({ cert: pems.cert, key: pems.private }));
    writeFileSync(join(bench.folder, "cert.pem"), pems.cert);
    writeFileSync(join(bench.folder, "key.pem"), pems.private);
    return bench;
  }

  /** Runs one application under the real agent. */
  async runReal(text: string, env: Record<string, string> = {}): Promise<Observation> {
    const { real } = this.#agent;
    const running = this.start({ ...real, env: { ...real.env, ...env, OTEL_CONFIG_FILE: this.#write(text) } });
    return this.#observed(await running.next());
  }

  /** The kinds and names of the components that the agent ships. This must be called before `runInBatch`. */
  async startBatch(): Promise<[kind: string, name: string][]> {
    this.#batch = this.start(this.#agent.batch);
    const listed = (await this.#batch.next()).matchAll(/^PROBE-PLUGIN (\S+) (\S+)$/gm);
    return [...listed].map(([, kind = "", name = ""]) => [kind, name]);
  }

  async runInBatch(text: string): Promise<Observation> {
    if (!this.#batch || this.#batch.child.exitCode !== null) throw new Error("the batch process is not running");
    this.#batch.child.stdin.write(`${this.#write(text)}\n`);
    return this.#observed(await this.#batch.next());
  }

  close(): void {
    this.#batch?.child.kill("SIGKILL");
    this.receiver.close();
    rmSync(this.folder, { recursive: true });
  }

  #write(text: string): string {
    writeFileSync(join(this.folder, "exported.jsonl"), "");
    writeFileSync(join(this.folder, "config.yaml"), text);
    this.receiver.take();
    return join(this.folder, "config.yaml");
  }

  #observed(output: string): Observation {
    const seen = this.receiver.take();
    return { ...seen, output, exported: seen.exported + readFileSync(join(this.folder, "exported.jsonl"), "utf8") };
  }

  /** `next` gives what the process prints until it has finished a config, or ends. */
  private start({ command, env }: Program) {
    const { http, scrapePort } = this.receiver;
    // Whatever an agent takes from its variables instead of the file must stay on loopback too.
    const loopback = {
      OTEL_EXPORTER_OTLP_ENDPOINT: `${http}/variables`,
      OTEL_EXPORTER_PROMETHEUS_HOST: "127.0.0.1",
      OTEL_EXPORTER_PROMETHEUS_PORT: String(scrapePort),
    };
    // One pipe for both streams keeps their order.
    const child = spawn("sh", ["-c", 'exec "$@" 2>&1', "sh", ...command, `${http}/call`], {
      cwd: this.folder,
      env: { PATH: process.env.PATH, LANG: "C.UTF-8", ...loopback, ...env },
    });
    let printed = "";
    child.stdout.setEncoding("utf8").on("data", (text: string) => {
      printed += text;
      if (printed.includes(DONE)) child.emit("turn");
    });
    child.on("close", () => child.emit("turn"));
    const next = async (): Promise<string> => {
      await once(child, "turn", { signal: AbortSignal.timeout(PATIENCE_MS) }).catch((cause: unknown) => {
        child.kill("SIGKILL");
        throw new Error(`${command.join(" ")} did not finish:\n${printed}`, { cause });
      });
      const output = printed;
      printed = "";
      return output;
    };
    return { child, next };
  }
}
