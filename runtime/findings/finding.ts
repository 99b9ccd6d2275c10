import { formatPath, type Path } from "../../helpers/data/data.js";

/** The codes are stable; docs/validation.md explains each. */
const SEVERITIES = {
  syntax: "error",
  "unknown-kind": "error",
  "unknown-field": "error",
  "missing-field": "error",
  "wrong-type": "error",
  "invalid-value": "error",
  "out-of-range": "error",
  "exactly-one": "error",
  "both-modes": "error",
  "file-format": "error",
  "malformed-reference": "error",
  "invalid-default": "error",
  "attribute-type": "error",
  "sampler-argument": "error",
  "volume-conflict": "error",
  "too-large": "error",
  "not-converted": "error",
  "missing-name": "error",
  "lost-telemetry": "error",
  "cannot-migrate": "error",
  "build-differs": "error",
  "rename-conflict": "error",
  "ambiguous-rename": "error",
  "file-format-newer": "warning",
  "file-format-older": "warning",
  "possible-typo": "warning",
  "deprecated-field": "warning",
  "unknown-prefix": "warning",
  "undefined-variable": "warning",
  "kubernetes-reference": "warning",
  "protocol-port": "warning",
  "endpoint-scheme": "warning",
  "endpoint-path": "warning",
  "unexpanded-reference": "warning",
  "tls-without-https": "warning",
  "no-propagator": "warning",
  "null-dropped": "warning",
  "duplicate-variable": "warning",
  "pull-policy": "warning",
  "tls-pair": "warning",
  "grpc-only": "warning",
  "python-image": "warning",
  "ignored-variable": "warning",
  "unsupported-by-sdk": "warning",
  "damaged-annotation": "warning",
  "yaml-dialect": "warning",
  "migration-note": "warning",
  "not-carried": "warning",
  "renamed-attribute": "warning",
  "deprecated-attribute": "warning",
  "renamed-metric": "warning",
  "convention-type": "warning",
  "unknown-schema": "warning",
  "unknown-signal": "warning",
  irreversible: "warning",
  "entity-conflict": "warning",
  "invalid-entity": "warning",
  "no-semconv-version": "warning",
  "agent-fails": "warning",
  "agent-image": "warning",
  "agent-option": "warning",
  "variable-value": "warning",
  "batch-size": "warning",
  "no-catch-all": "warning",
  "no-provider": "warning",
  "file-format-patch": "warning",
  "escaped-header": "warning",
  "variable-order": "warning",
  "misplaced-annotation": "warning",
  "annotation-value": "warning",
  "not-injected": "warning",
  "hidden-variable": "warning",
  "stale-reference": "warning",
  "unowned-field": "warning",
} as const;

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
