/** What is kept of each upstream input. `import/` produces it, and everything else reads it. */

import type { TelemetrySchema } from "../../helpers/telemetry-schema/schema.js";
import { compareVersions } from "../../helpers/versions/version.js";
import type { Json, Shape, Types } from "./shape.js";

export const REPOSITORIES = {
  config: "open-telemetry/opentelemetry-configuration",
  semconv: "open-telemetry/semantic-conventions",
  operator: "open-telemetry/opentelemetry-operator",
  "java-agent": "open-telemetry/opentelemetry-java-instrumentation",
} as const;

/** The oldest release of each input from which everything can be generated. */
export const OLDEST = { config: "v0.1.0", semconv: "v1.29.0", operator: "v0.150.0", "java-agent": "v2.30.0" } as const;

export type InputName = keyof typeof REPOSITORIES;

export const INPUT_NAMES = Object.keys(REPOSITORIES) as InputName[];

export const UNTAGGED = "untagged";

export interface Pin {
  repository: string;
  /** A release tag, or `untagged`. */
  tag: string;
  /** The commit, if an untagged source was a clean git checkout. */
  commit?: string;
  sha256: Record<string, string>;
}

export interface Facts {
  config: ConfigFacts & { fileFormat: string };
  semconv: SemconvFacts;
  operator: OperatorFacts;
  "java-agent": JavaAgentFacts;
}

export type Input<N extends InputName> = { pin: Pin; facts: Facts[N] };
export type Inputs = { [N in InputName]: Input<N> };

export const SUPPORT_STATUSES = ["supported", "not_implemented", "ignored", "not_applicable", "unknown"] as const;

export type SupportStatus = (typeof SUPPORT_STATUSES)[number];

/** For `Type`, `Type.property` and `Type.enumValue`, the status in each language that has a table. */
export type LanguageSupport = Record<string, Record<string, SupportStatus>>;

export interface ConfigFacts {
  /** Upstream's name for the type of a whole file. */
  root: string;
  types: Types;
  support: LanguageSupport;
}

/** What is kept of a release of the configuration schema once the pin has left it. */
export type FormatFacts = Omit<Facts["config"], "support">;

/** The first `file_format` that SDKs still read, and so the first that a stored config may state. */
const FIRST_STABLE_FORMAT = "1.0";

/** Whether configs of this format keep working at a pin. An untagged pin may have changed a format under its old number. */
export function isEarlierFormat({ fileFormat, root }: FormatFacts, { pin, facts }: Input<"config">): boolean {
  const order = compareVersions(fileFormat, facts.fileFormat);
  const isBefore = order < 0 || (order === 0 && pin.tag === UNTAGGED);
  return isBefore && root === facts.root && compareVersions(fileFormat, FIRST_STABLE_FORMAT) >= 0;
}

export interface JavaAgentFacts {
  /** The libraries that the agent instruments, named as in a config. */
  libraries: string[];
  /** By their path below the config's instrumentation block. `property` is the system property of the same effect. */
  options: Record<string, Shape & { property?: string }>;
}

/** A file of `schemas/measured/`, which `npm run probe` writes. */
export interface MeasuredAgent {
  language: string;
  version: string;
  isDefault: boolean;
  readsFile: boolean;
  /** By feature. probe/features.ts explains the names, and docs/reference/agents.md the outcomes. */
  outcomes: Record<string, string>;
}

export interface PrinterColumn {
  jsonPath: string;
  name: string;
  type: string;
}

export interface OperatorFacts {
  group: string;
  scope: string;
  names: { kind: string; listKind: string; plural: string; singular: string } & Record<string, Json>;
  subresources: Record<string, Json>;
  columns: PrinterColumn[];
  /** The v1alpha1 schema, with every object inline. */
  schema: Shape;
}

export interface Lifecycle {
  stability: string;
  /** Why it is deprecated: `renamed`, `obsoleted` or `uncategorized`. */
  deprecated?: string;
  renamedTo?: string;
}

export interface AttributeFact extends Lifecycle {
  type: string;
  /** The name is a prefix: keys are `<name>.<anything>`. */
  template?: true;
  /** The well-known values of an open enum. */
  values?: (string | number | boolean)[];
}

export interface EntityFact extends Lifecycle {
  identifying: string[];
  descriptive: string[];
}

export const LEVELS = ["required", "conditionally_required", "recommended", "opt_in"] as const;
export type Level = (typeof LEVELS)[number];

/** A metric, an event or a span, with its attributes listed under their requirement levels. */
export interface SignalFact extends Lifecycle, Partial<Record<Level, string[]>> {
  instrument?: string;
  unit?: string;
  kind?: string;
  /** The attributes that a span must have from its start. */
  sampling?: string[];
}

export interface Registry {
  /** By `metric NAME`, `event NAME` or `span TYPE`. Facts that the first release stored have neither this nor `members`. */
  signals?: Record<string, SignalFact>;
  /** For each enum, its values with their stability, or `deprecated` before that. */
  members?: Record<string, Record<string, string>>;
  attributes: Record<string, AttributeFact>;
  metrics: Record<string, Lifecycle>;
  entities: Record<string, EntityFact>;
}

export type SemconvFacts = Registry & TelemetrySchema;
