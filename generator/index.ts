export { InputError, UsageError } from "../helpers/errors/errors.js";
export { type DiffOptions, diff } from "./compare.js";
export type { Change, ChangeKind, DiffReport, Fate, Impact } from "./diff/change.js";
export { type DiffFormat, formatDiff } from "./diff/format.js";
export { type GenerateResult, generate } from "./generate.js";
export type { GenerateOptions } from "./inputs/options.js";
export type { Webhook } from "./model/settings.js";
