/** Reads the semantic-convention registry in both of its file syntaxes: `groups`, and `definition/2`. */

import { Cursor } from "../../helpers/data/cursor.js";
import { compact, isRecord, sortKeys } from "../../helpers/data/data.js";
import { parseOneDocument } from "../../helpers/yaml/read.js";
import type { AttributeFact, Registry } from "../model/facts.js";
import { readLifecycle } from "./lifecycle.js";
import { readSignals } from "./signals.js";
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

type Tables = Omit<Required<Registry>, "signals">;

export function importRegistry(source: Source, paths: readonly string[]): Registry {
  const registry: Tables = { attributes: {}, metrics: {}, entities: {}, members: {} };
  const files = paths.map((path) => Cursor.of(parseOneDocument(source.read(path), source.label(path))));
  for (const root of files) {
    if (root.get("file_format").present) readDefinitions(root, registry);
    else for (const group of root.only("groups").get("groups").items()) readGroup(group, registry);
  }
  return {
    attributes: sortKeys(registry.attributes),
    metrics: sortKeys(registry.metrics),
    entities: sortKeys(registry.entities),
    members: sortKeys(registry.members),
    signals: sortKeys(readSignals(files)),
  };
}

function defineAttribute(registry: Tables, name: Cursor, node: Cursor): void {
  define(registry.attributes, name, readAttribute(node));
  if (!isRecord(node.get("type").value)) return;
  const members = node
    .get("type")
    .get("members")
    .items()
    .map((member) => {
      const stability = member.get("stability").optional()?.string() ?? readLifecycle(node).stability;
      return [
        String(member.get("value").value),
        member.get("deprecated").present ? `deprecated ${stability}` : stability,
      ] as const;
    });
  // A renamed member may keep its value, and then the current one speaks for it.
  const isOld = ([, state]: (typeof members)[number]): boolean => state.startsWith("deprecated");
  registry.members[name.string()] = Object.fromEntries([
    ...members.filter(isOld),
    ...members.filter((member) => !isOld(member)),
  ]);
}

function define<T>(table: Record<string, T>, name: Cursor, fact: T): void {
  if (name.string() in table) name.fail(`${name.string()} is defined twice`);
  table[name.string()] = fact;
}

function references(list: Cursor[]): string[] {
  return list.map((item) => (item.get("ref").optional() ?? item.get("id")).string());
}

function readGroup(group: Cursor, registry: Tables): void {
  const type = group
    .get("type")
    .optional()
    ?.oneOf("metric", "entity", "resource", ...OTHER_GROUPS);
  if (group.get("prefix").present) group.get("prefix").fail("the generator does not understand attribute prefixes");
  const attributes = group.get("attributes").items();
  for (const attribute of attributes) {
    if (attribute.get("id").present) defineAttribute(registry, attribute.get("id"), attribute);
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

function readDefinitions(root: Cursor, registry: Tables): void {
  root.get("file_format").oneOf("definition/2");
  root.only("file_format", "attributes", "metrics", "entities", ...OTHER_SECTIONS);
  for (const item of root.get("attributes").items()) defineAttribute(registry, item.get("key"), item);
  for (const item of root.get("metrics").items()) define(registry.metrics, item.get("name"), readLifecycle(item));
  for (const item of root.get("entities").items()) {
    define(registry.entities, item.get("type"), {
      ...readLifecycle(item),
      identifying: references(item.get("identity").items()),
      descriptive: references(item.get("description").items()),
    });
  }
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
