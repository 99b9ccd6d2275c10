/** What one run of a command has of the outside world: its streams, its folder and its exit code. */
import { resolve } from "node:path";
import type { Writable } from "node:stream";
import { styleText } from "node:util";
import type { Host } from "../../repository/files/host.js";

type Output = Writable & Partial<Pick<NodeJS.WriteStream, "isTTY" | "hasColors">>;

export interface Surroundings {
  stdout: Output;
  stderr: Output;
  /** Default: this process's. */
  stdin?: Uint8Array;
  /** Where relative paths start. Default: this process's working directory. */
  folder?: string;
  /** What other programs are started with. Default: this process's. */
  env?: NodeJS.ProcessEnv;
}

/** A run that ends sooner shows no progress. After that, this is also the pause between two updates. */
const PROGRESS_MS = 300;

export class Io implements Host {
  /** 0: success. 1: invalid input or findings. 2: a wrong call or an unreadable file. */
  exitCode: 0 | 1 | 2 = 0;
  readonly stdin: Uint8Array | undefined;
  readonly stdout: Output;
  readonly stderr: Output;
  readonly env: NodeJS.ProcessEnv;
  readonly #folder: string | undefined;
  #nextProgress = Date.now() + PROGRESS_MS;
  #showsProgress = false;

  constructor({ stdin, stdout, stderr, folder, env = process.env }: Surroundings) {
    this.env = env;
    [this.stdin, this.stdout, this.stderr, this.#folder] = [stdin, stdout, stderr, folder];
  }

  /** A path of the user's in the form that the file system takes. */
  path<T extends string | undefined>(path: T): T {
    return this.#folder === undefined || path === undefined ? path : (resolve(this.#folder, path) as T);
  }

  /** Colours text only if it goes to a terminal and `NO_COLOR` is not set. */
  paint(colour: "red" | "yellow" | "dim", text: string, stream = this.stderr): string {
    return stream.isTTY && stream.hasColors?.() ? styleText(colour, text, { validateStream: false }) : text;
  }

  /** Writes a result to standard output. Returns false if the caller should wait for it to drain. */
  print(text: string): boolean {
    if (this.stdout.isTTY) this.endProgress();
    return this.stdout.write(text);
  }

  /** Writes one line for the user to standard error. */
  tell(message: string): void {
    this.endProgress();
    this.stderr.write(`${message}\n`);
  }

  warn(message: string): void {
    this.tell(`${this.paint("yellow", "warning")}: ${message}`);
  }

  fail(message: string): void {
    this.tell(`${this.paint("red", "error")}: ${message}`);
  }

  /** Shows on a terminal how far a long run is, on one line that anything else replaces. */
  progress(what: string, done: number, total?: number): void {
    if (!this.stderr.isTTY || Date.now() < this.#nextProgress) return;
    [this.#nextProgress, this.#showsProgress] = [Date.now() + PROGRESS_MS, true];
    this.stderr.write(`\r\x1b[K${what}: ${done}${total === undefined ? "" : ` of ${total}`}`);
  }

  endProgress(): void {
    if (this.#showsProgress) this.stderr.write("\r\x1b[K");
    this.#showsProgress = false;
  }
}
