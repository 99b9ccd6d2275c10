/** Carries out the kinds of step that `schemas/migrations.yaml` explains, on a config that it may change. */

import type { MigrationStep } from "../../generated/migrations.js";
import { isRecord, own, type Path, textAt, valueAt } from "../../helpers/data/data.js";
import type { Move } from "../../helpers/data/moves.js";
import type { Report } from "../findings/finding.js";
import { show } from "../schema-errors/scalars.js";
import { hasNoPath } from "../sdk-config/endpoints.js";
import { hasReference } from "../sdk-config/references.js";

type Container = Record<string | number, unknown>;
type Step<Kind> = Extract<MigrationStep, { do: Kind }>;

export interface Run {
  config: Container;
  moves: Move[];
  report: Report;
}

/** The paths of the values that a pattern matches, deepest first so that a rename leaves the rest valid. */
function matches(value: unknown, pattern: readonly string[], path: Path = []): Path[] {
  const [step, ...rest] = pattern;
  if (step === undefined) return [path];
  if (typeof value !== "object" || value === null) return [];
  const all: (string | number)[] = Array.isArray(value) ? [...value.keys()] : Object.keys(value);
  const keys = step.startsWith("*") ? all : all.filter((key) => key === step);
  const inside = keys.flatMap((key) =>
    matches((value as Container)[key], step === "**" ? pattern : rest, [...path, key]),
  );
  return step === "**" ? [...inside, ...matches(value, rest, path)] : inside;
}

export function applyStep(step: MigrationStep, run: Run): void {
  for (const path of step.at.flatMap((pattern) => matches(run.config, pattern.split(".").filter(Boolean)))) {
    const value = valueAt(run.config, path);
    const [parent, key] = [valueAt(run.config, path.slice(0, -1)) as Container, path.at(-1) ?? ""];
    if (step.do === "report") run.report("cannot-migrate", path, step.reason);
    else if (step.do === "omitEmpty") {
      if (Array.isArray(value) && value.length === 0) delete parent[key];
    } else if (step.do === "key" || step.do === "respell") {
      if (typeof value === "string") parent[key] = rewrite(step, value, path, run);
    } else if (step.do === "wrap") {
      if (!Array.isArray(value)) continue;
      parent[key] = { [step.under]: value };
      run.moves.push({ from: path, to: [...path, step.under] });
    } else if (isRecord(value)) {
      if (step.do === "pairs") parent[key] = pairs(step, value, path, run);
      else if (step.do === "addPath") addPath(step, value, path, run);
      else if (step.do === "move") move(step, value, path, run);
      else if (step.do === "select") select(step, value, path, run);
      else combine(step, value, path, run);
    }
  }
}

function undecided(value: unknown, path: Path, goal: string, { report }: Run): void {
  const why = hasReference(value)
    ? `the value of ${value} is not known here`
    : `${show(value ?? null)} has no counterpart`;
  report("cannot-migrate", path, `${goal}, but ${why}`);
}

function rewrite(step: Step<"key" | "respell">, text: string, path: Path, run: Run): unknown {
  if (!hasReference(text)) {
    if (step.do === "key") return { [text]: {} };
    const spelling = step.anyCase ? text.toLowerCase() : text;
    return own(step.values, spelling) ?? spelling;
  }
  if (step.do === "key") undecided(text, path, "this name becomes a key", run);
  else if (!step.anyCase) undecided(text, path, "the values of this field are spelt differently now", run);
  return text;
}

function move({ from, to, invert, ifPresent, note }: Step<"move">, parent: Container, path: Path, run: Run): void {
  if (!Object.hasOwn(parent, from) || (ifPresent !== undefined && !Object.hasOwn(parent, ifPresent))) return;
  const [value, target] = [parent[from], to.split(".")];
  const blocked = target.some((_key, index) => {
    const there = valueAt(parent, target.slice(0, index + 1)) ?? undefined;
    return there !== undefined && (index === target.length - 1 || !isRecord(there));
  });
  if (blocked) run.report("cannot-migrate", [...path, from], `this becomes ${to}, which is already set`);
  else if (invert && typeof value !== "boolean" && value !== null)
    undecided(value, [...path, from], `this becomes ${to} with the opposite value`, run);
  else {
    if (note) run.report("migration-note", [...path, from], note);
    const home = target.slice(0, -1).reduce((container, key) => {
      container[key] ??= {};
      return container[key] as Container;
    }, parent);
    home[target.at(-1) ?? to] = invert && value !== null ? !value : value;
    delete parent[from];
    run.moves.push({ from: [...path, from], to: [...path, ...target] });
  }
}

function select({ at, from, by, cases }: Step<"select">, parent: Container, path: Path, run: Run): void {
  if (!Object.hasOwn(parent, from)) return;
  const value = valueAt(parent, [from, by]);
  const chosen = typeof value === "string" ? own(cases, value) : undefined;
  if (!chosen) {
    const names = [...new Set(Object.values(cases).map(({ to }) => to))];
    undecided(value, [...path, from, by], `this decides whether ${from} becomes ${names.join(" or ")}`, run);
    return;
  }
  const { [by]: _decided, ...settings } = parent[from] as Container;
  parent[from] = { ...settings, ...chosen.set };
  move({ do: "move", at, from, to: chosen.to }, parent, path, run);
}

function combine({ fields, cases }: Step<"combine">, parent: Container, path: Path, run: Run): void {
  const values = fields.map((field) => parent[field] ?? false);
  const chosen = cases.find(({ when }) => when.every((wanted, index) => values[index] === wanted));
  if (chosen && !Object.keys(chosen.set).some((key) => key in parent)) {
    for (const field of fields) delete parent[field];
    Object.assign(parent, chosen.set);
    return;
  }
  const goal = `${fields.join(" and ")} left the schema here`;
  for (const field of fields.filter((name) => name in parent)) undecided(parent[field], [...path, field], goal, run);
}

function pairs({ typed }: Step<"pairs">, map: Container, path: Path, run: Run): Container[] {
  return Object.entries(map).map(([name, value], index) => {
    run.moves.push({ from: [...path, name], to: [...path, index, "value"] });
    const items: unknown[] = [value].flat();
    const isWhole = items.every((item) => typeof item === "bigint" || Number.isInteger(item));
    const kind =
      typeof items[0] === "boolean"
        ? "bool"
        : /number|bigint/.test(typeof items[0])
          ? isWhole
            ? "int"
            : "double"
          : "string";
    if (!typed) return { name, value: kind === "string" || Array.isArray(value) ? value : String(value) };
    const type = Array.isArray(value) ? `${kind}_array` : kind;
    return type === "string" ? { name, value } : { name, value, type };
  });
}

function addPath(step: Step<"addPath">, exporter: Container, path: Path, run: Run): void {
  const endpoint = textAt(exporter, ["endpoint"]);
  if (endpoint === undefined || !textAt(exporter, ["protocol"])?.startsWith("http") || /\/v1\/\w+\}?$/.test(endpoint))
    return;
  if (hasNoPath(endpoint)) exporter.endpoint = endpoint.replace(/\/$/, "") + step.path;
  const what = hasNoPath(endpoint) ? "it has been added" : "make sure that this one has it";
  run.report("migration-note", [...path, "endpoint"], `SDKs no longer add ${step.path} to an endpoint; ${what}`);
}
