/** Reads the Java agent's list of options. Upstream calls its format unfinished, so other keys are passed over. */

import { Cursor } from "../../helpers/data/cursor.js";
import { compact, own, sortKeys } from "../../helpers/data/data.js";
import { UsageError } from "../../helpers/errors/errors.js";
import { parseOneDocument } from "../../helpers/yaml/read.js";
import type { JavaAgentFacts } from "../model/facts.js";
import type { Json, Property, Shape } from "../model/shape.js";
import type { Source } from "./source.js";

const LIST = "docs/instrumentation-list.yaml";

export function findJavaOptions(source: Source): string | undefined {
  return source.entry ?? (source.has(LIST) ? LIST : undefined);
}

export function importJavaAgent(source: Source): JavaAgentFacts {
  const path = findJavaOptions(source);
  if (path === undefined) throw new UsageError(`${source.label("")}: found no ${LIST}`);
  const file = Cursor.of(parseOneDocument(source.read(path), source.label(path)));
  const listed = file.get("definitions").get("configurations");
  if (listed.entries().length === 0) listed.fail("missing; expected the agent's options");
  const options = listed.entries().flatMap(([, option]) => {
    const [name, property] = ["declarative_name", "name"].map((key) => option.get(key).optional()?.string());
    return name === undefined ? [] : [[name, compact({ ...shapeOf(option), property })] as const];
  });
  const libraries = ["libraries", "custom"].flatMap((key) => file.get(key).items());
  const names = libraries.map((one) =>
    one
      .get("name")
      .string()
      .replace(/-\d[\d.]*/g, "")
      .replaceAll("-", "_"),
  );
  return { libraries: [...new Set(names)].sort(), options: sortKeys(Object.fromEntries(options)) };
}

const SCALARS = { boolean: "boolean", int: "integer", double: "number", string: "string" } as const;

function shapeOf(option: Cursor): Shape {
  const entry = option.get("declarative_schema");
  if (entry.present) {
    const required = entry.get("required").strings();
    const properties = entry
      .get("properties")
      .map((field, key): Property => ({ ...shapeOf(field), ...(required.includes(key) && { required: true }) }));
    return { type: "array", items: { type: "object", properties } };
  }
  const name = (option.get("declarative_type").optional() ?? option.get("type")).string();
  if (name === "list") return { type: "array", items: { type: "string" } };
  const [type, { value }] = [own(SCALARS, name), option.get("default")];
  if (!type) return { type: "any" };
  return compact({ type, default: value === "" || typeof value === "object" ? undefined : (value as Json) });
}
