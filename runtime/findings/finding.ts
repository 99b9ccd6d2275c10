import { formatPath, type Path } from "../../helpers/data/data.js";
import { SEVERITIES } from "./codes.js";

export type FindingCode = keyof typeof SEVERITIES;
export const FINDING_CODES = Object.keys(SEVERITIES) as FindingCode[];
export type Severity = "error" | "warning";

export interface Finding {
  code: FindingCode;
  severity: Severity;
  /** The field, as kubectl writes it: `spec.env[0].name`. Empty for the whole object. */
  path: string;
  /** The same, as keys and list indexes. */
  segments: Path;
  message: string;
}

export type Report = (code: FindingCode, path: Path, message: string) => void;

export function finding(code: FindingCode, segments: Path, message: string): Finding {
  return { code, severity: SEVERITIES[code], path: formatPath(segments), segments, message };
}

/** The findings that `check` reports. */
export function collect(check: (report: Report) => void): Finding[] {
  const findings: Finding[] = [];
  check((code, path, message) => findings.push(finding(code, path, message)));
  return findings;
}

/** A `Report` for a value that sits at `base`. */
export function below(base: Path, report: Report): Report {
  return (code, path, message) => report(code, [...base, ...path], message);
}

export function isError({ severity }: Finding): boolean {
  return severity === "error";
}

/** `path: message`. */
export function describeFinding({ path, message }: Finding): string {
  return path === "" ? message : `${path}: ${message}`;
}

/** The same findings, each at the path that `place` gives for its own. */
export function relocate(findings: readonly Finding[], place: (path: Path) => Path): Finding[] {
  return findings.map(({ code, segments, message }) => finding(code, place(segments), message));
}
