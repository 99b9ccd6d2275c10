/** A position in a text file; both numbers start at 1. */
export interface Position {
  line: number;
  column: number;
}

/** The position just after `before`, a text that starts on `firstLine`. */
export function positionAfter(before: string, firstLine = 1): Position {
  const lines = before.split("\n");
  return { line: firstLine + lines.length - 1, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** Where in a file something is: a position, a JSON pointer or a field path. */
export type Place = Position | string | undefined;

/** `file:line:column`, `file: pointer` or the file alone. */
export function formatPlace(file: string, place: Place): string {
  if (place === undefined || place === "") return file;
  return typeof place === "string" ? `${file}: ${place}` : `${file}:${place.line}:${place.column}`;
}

/** The content of a file is wrong. The command line exits with 1. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly file: string;
  readonly place: Place;
  readonly reason: string;

  constructor(file: string, place: Place, reason: string) {
    super(`${formatPlace(file, place)}: ${reason}`);
    this.file = file;
    this.place = place;
    this.reason = reason;
  }
}

/** The call is wrong, or a file cannot be read or written. The command line exits with 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

export type Fault = InputError | UsageError;

/** The result of `work`, or the fault of the user's that it throws. */
export function orFault<T>(work: () => T): T | Fault {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || error instanceof UsageError) return error;
    throw error;
  }
}

const SYSTEM_REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or directory",
  EACCES: "permission denied",
  EPERM: "the operation is not permitted",
  EBUSY: "it is in use, or a mount point",
  EISDIR: "it is a directory",
  ENOTDIR: "a part of the path is not a directory",
  ENOSPC: "no space left on the device",
  EROFS: "the file system is read-only",
};

/** The cause of a caught error, in words. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return SYSTEM_REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? error.message;
}
