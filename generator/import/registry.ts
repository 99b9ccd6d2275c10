/** Reads the semantic-convention registry in both of its file syntaxes: `groups`, and `definition/2`. */

import { Cursor } from "../../text/cursor.js";
import { compact, isRecord, sortKeys } from "../../text/data.js";
import { parseOneDocument } from "../../text/yaml-read.js";
import type { AttributeFact, Lifecycle, Registry } from "../model/facts.js";
import type { Source } from "./source.js";

const TYPES = /^(?:any|(?:string|int|double|boolean)(?:\[\])?)$/;
/** Groups and sections that only refer to attributes defined elsewhere. */
const OTHER_GROUPS = ["attribute_group", "span", "event", "metric_group", "scope"];
const OTHER_SECTIONS = [
  "attribute_groups",
  "spans",
  "events",
  "span_refinements",
  "metric_refinements",
  "event_refinements",
];

export function importRegistry(source: Source, paths: readonly string[]): Registry {
  const registry: Registry = { attributes: {}, metrics: {}, entities: {} };
  for (const path of paths) {
    const root = Cursor.of(parseOneDocument(source.read(path), source.label(path)));
    if (root.get("file_format").present) readDefinitions(root, registry);
    else for (const group of root.only("groups").get("groups").items()) readGroup(group, registry);
  }
  const { attributes, metrics, entities } = registry;
  return { attributes: sortKeys(attributes), metrics: sortKeys(metrics), entities: sortKeys(entities) };
}

function define<T>(table: Record<string, T>, name: Cursor, fact: T): void {
  if (name.string() in table) name.fail(`${name.string()} is defined twice`);
  table[name.string()] = fact;
}

function references(list: Cursor[]): string[] {
  return list.map((item) => (item.get("ref").optional() ?? item.get("id")).string());
}

function readGroup(group: Cursor, registry: Registry): void {
  const type = group
    .get("type")
    .optional()
    ?.oneOf("metric", "entity", "resource", ...OTHER_GROUPS);
  if (group.get("prefix").present) group.get("prefix").fail("the generator does not understand attribute prefixes");
  const attributes = group.get("attributes").items();
  for (const attribute of attributes) {
    if (attribute.get("id").present) define(registry.attributes, attribute.get("id"), readAttribute(attribute));
  }
  if (type === "metric") define(registry.metrics, group.get("metric_name"), readLifecycle(group));
  if (type !== "entity" && type !== "resource") return;
  if (group.get("extends").present) group.get("extends").fail("the generator does not understand extended entities");
  const identifies = (attribute: Cursor): boolean => attribute.get("role").value === "identifying";
  define(registry.entities, group.get("name"), {
    ...readLifecycle(group),
    identifying: references(attributes.filter(identifies)),
    descriptive: references(attributes.filter((attribute) => !identifies(attribute))),
  });
}

function readDefinitions(root: Cursor, registry: Registry): void {
  root.get("file_format").oneOf("definition/2");
  root.only("file_format", "attributes", "metrics", "entities", ...OTHER_SECTIONS);
  for (const item of root.get("attributes").items()) define(registry.attributes, item.get("key"), readAttribute(item));
  for (const item of root.get("metrics").items()) define(registry.metrics, item.get("name"), readLifecycle(item));
  for (const item of root.get("entities").items()) {
    define(registry.entities, item.get("type"), {
      ...readLifecycle(item),
      identifying: references(item.get("identity").items()),
      descriptive: references(item.get("description").items()),
    });
  }
}

function readLifecycle(node: Cursor): Lifecycle {
  const stability = node.get("stability").optional()?.string() ?? "development";
  const deprecated = node.get("deprecated");
  if (!deprecated.present) return { stability };
  // Older registries give a sentence in place of a reason.
  if (!isRecord(deprecated.value)) return { stability, deprecated: "uncategorized" };
  const renamedTo = deprecated.get("renamed_to").optional()?.string();
  return compact({ stability, deprecated: deprecated.get("reason").string(), renamedTo });
}

function readAttribute(node: Cursor): AttributeFact {
  const declared = node.get("type");
  if (isRecord(declared.value)) {
    const members = declared
      .get("members")
      .items()
      .map((member) => member.get("value"));
    const values = [
      ...new Set(members.map((value) => (typeof value.value === "number" ? value.value : value.string()))),
    ];
    return { type: typeof values[0] === "number" ? "int" : "string", ...readLifecycle(node), values };
  }
  const templated = /^template\[(.+)\]$/.exec(declared.string())?.[1];
  const type = templated ?? declared.string();
  if (!TYPES.test(type)) declared.fail(`the generator does not understand the type ${type}`);
  return compact({ type, template: templated ? true : undefined, ...readLifecycle(node) });
}
