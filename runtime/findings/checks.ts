import type { Report } from "./finding.js";

/** A further set of checks, such as `semconvChecks` of `otel-crdgen/semconv`. Its input may be invalid. */
export interface Checks {
  config?(config: unknown, report: Report): void;
  /** Gets `spec` in its v1beta1 form. */
  spec?(spec: unknown, report: Report): void;
}
