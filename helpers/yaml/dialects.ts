/** Where YAML 1.1, as kubectl reads it, and YAML 1.2, as the SDKs read it, disagree about an unquoted scalar. */

const TRUE = /^(?:y|Y|yes|Yes|YES|on|On|ON)$/;
const FALSE = /^(?:n|N|no|No|NO|off|Off|OFF)$/;
const INTEGER = /^([-+]?)(0[xX][\da-fA-F]+|0[oO]?[0-7]+|0[bB][01]+|\d+)$/;
const FLOAT = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;

/** The boolean or number that kubectl makes of an unquoted scalar by the rules that only YAML 1.1 has. */
export function kubectlReading(text: string): boolean | number | undefined {
  if (!/^[-+.\dyYnNoO]/.test(text)) return undefined;
  if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
  const plain = text.replaceAll("_", "");
  const [, sign, digits] = INTEGER.exec(plain) ?? [];
  if (digits !== undefined) return Number(digits.replace(/^0(?=[0-7]+$)/, "0o")) * (sign === "-" ? -1 : 1);
  return FLOAT.test(plain) ? Number(plain) : undefined;
}

/** Whether kubectl reads an unquoted scalar as something other than the YAML 1.2 `value`. */
export function dialectsDiffer(source: string, value: unknown): boolean {
  // Of the words, only short ones such as `off` have another meaning.
  if (source.length > 3 && source.charCodeAt(0) > 57) return false;
  const reading = kubectlReading(source);
  return reading !== undefined && reading !== (typeof value === "bigint" ? Number(value) : value);
}
