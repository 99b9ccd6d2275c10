/** Prints findings. */

import { formatPlace } from "../../helpers/errors/errors.js";
import { inFileOrder, type LocatedFinding } from "../../repository/files/host.js";
import { describeFinding } from "../../runtime/findings/finding.js";
import type { Io } from "./io.js";

/** `file:line:column: severity: path: message [code]`, on one line whatever the user's text holds. */
export function findingLine(io: Io, found: LocatedFinding, stream = io.stderr): string {
  const severity = io.paint(found.severity === "error" ? "red" : "yellow", found.severity, stream);
  const text = describeFinding(found).replace(/\p{Cc}/gu, (mark) => JSON.stringify(mark).slice(1, -1));
  return `${formatPlace(found.file, found)}: ${severity}: ${text} ${io.paint("dim", `[${found.code}]`, stream)}`;
}

/** A workflow command that GitHub Actions shows on the line. */
export function githubLine(found: LocatedFinding): string {
  const encode = (text: string, marks: RegExp): string => text.replace(marks, encodeURIComponent);
  const place = `file=${encode(found.file, /[%\r\n:,]/g)},line=${found.line},col=${found.column},title=${found.code}`;
  return `::${found.severity} ${place}::${encode(describeFinding(found), /[%\r\n]/g)}`;
}

/** For commands whose result is something else: findings go to standard error. */
export function tellFindings(io: Io, findings: LocatedFinding[]): void {
  for (const found of inFileOrder(findings)) io.tell(findingLine(io, found));
}
