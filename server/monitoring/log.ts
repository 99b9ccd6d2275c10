/** One line of JSON on standard error. Nothing from a request's body may be passed in: configs hold secrets. */
export function log(message: string, fields: Record<string, string | number | boolean | undefined> = {}): void {
  process.stderr.write(`${JSON.stringify({ time: new Date().toISOString(), message, ...fields })}\n`);
}

/** Logs the kind of an unexpected error and where it arose. Its message could quote a config. */
export function logFailure(message: string, error: unknown): void {
  const known = error instanceof Error ? error : undefined;
  const frame = known?.stack?.split("\n").find((line) => /^ +at .*:\d+:\d+\)?$/.test(line));
  log(message, { error: known?.name ?? "unknown", at: frame?.trim() });
}
