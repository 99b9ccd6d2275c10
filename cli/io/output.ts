import { styleText } from "node:util";

type Colour = "red" | "yellow" | "green" | "dim";

/** Colours text only if it goes to a terminal and `NO_COLOR` is not set. */
export function paint(colour: Colour, text: string, stream: NodeJS.WriteStream): string {
  return stream.isTTY && stream.hasColors() ? styleText(colour, text, { validateStream: false }) : text;
}

/** Writes a result to standard output. */
export function print(text: string): void {
  process.stdout.write(text);
}

/** Writes one line for the user to standard error. */
export function tell(message: string): void {
  process.stderr.write(`${message}\n`);
}

export function warn(message: string): void {
  tell(`${paint("yellow", "warning", process.stderr)}: ${message}`);
}

export function fail(message: string): void {
  tell(`${paint("red", "error", process.stderr)}: ${message}`);
}
