import { tell } from "../output.js";

/** One line of JSON on standard error. Nothing from a request's body may be passed in: configs hold secrets. */
export function log(message: string, fields: Record<string, string | number | boolean | undefined> = {}): void {
  tell(JSON.stringify({ time: new Date().toISOString(), message, ...fields }));
}
