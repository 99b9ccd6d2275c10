/** What this floor needs from the program that calls it, and the form in which it reports. */

import type { Position } from "../../helpers/errors/errors.js";
import type { Finding } from "../../runtime/findings/finding.js";

export interface Host {
  /** Default: this process's. */
  readonly stdin: Uint8Array | undefined;
  /** What other programs are started with. */
  readonly env: NodeJS.ProcessEnv;
  /** A path of the user's in the form that the file system takes. */
  path(path: string): string;
  /** Says what was done, in one line. */
  tell(message: string): void;
  warn(message: string): void;
  progress(what: string, done: number, total?: number): void;
}

export type LocatedFinding = Finding & Position & { file: string };

export function inFileOrder(findings: readonly LocatedFinding[]): LocatedFinding[] {
  return findings.toSorted((a, b) => a.line - b.line || a.column - b.column);
}
