/** Translates a resource, whose entities can each have a schema URL of their own. */
import { append, type Path } from "../../helpers/data/data.js";
import type { Report } from "../findings/finding.js";
import { isSameValue, type Message, repeated, text, withNames } from "./otlp.js";
import type { Step } from "./steps.js";
import { keysAfter, noteAt } from "./translate-signals.js";

const LISTS = ["idKeys", "descriptionKeys"];

export interface Route {
  /** The steps from a schema URL to the target. `undefined`, after a warning, if that URL is not known. */
  stepsFrom(url: string, path: Path): Step[] | undefined;
  targetUrl: string;
}

/** An attribute follows the URL of the first entity that refers to it, and otherwise `ownSteps`. */
export function translateResource(
  resource: Message,
  ownSteps: Step[] | undefined,
  { stepsFrom, targetUrl }: Route,
  path: Path,
  report: Report,
): Message {
  const [attributes, note] = [repeated(resource, "attributes", path), noteAt(path, report)];
  const references = repeated(resource, "entityRefs", path).map((entity, index) => {
    const url = text(entity, "schemaUrl");
    const keys = LISTS.flatMap((list) => (Array.isArray(entity[list]) ? (entity[list] as unknown[]) : []));
    return { entity, url, keys, steps: url === "" ? ownSteps : stepsFrom(url, [...path, "entityRefs", index]) };
  });
  const byVersion = new Map<Step[] | undefined, Message[]>();
  for (const attribute of attributes) {
    const owner = references.find(({ url, keys }) => url !== "" && keys.includes(attribute.key));
    append(byVersion, owner ? owner.steps : ownSteps, attribute);
  }
  const renamed = new Map<unknown, string>();
  for (const [steps = [], group] of byVersion)
    for (const [index, key] of keysAfter(group, steps, { section: "resources" }, note).entries())
      renamed.set(text(group[index] ?? {}, "key"), key);
  // Attributes of different versions meet only here.
  for (const { key, value } of byVersion.size > 1 ? attributes : []) {
    const name = renamed.get(key);
    if (
      name === key ||
      !attributes.some((other) => renamed.get(other.key) === name && !isSameValue(other.value, value))
    )
      continue;
    note("rename-conflict", `${key} is left as it is: its new name, ${name}, is taken`);
    renamed.delete(key);
  }

  const nameOf = (key: unknown): unknown => renamed.get(key) ?? key;
  const entityRefs = references.map(({ entity, url, steps }) => {
    const lists = LISTS.flatMap((list) =>
      Array.isArray(entity[list]) ? [[list, [...new Set(entity[list].map(nameOf))]]] : [],
    );
    return { ...entity, ...Object.fromEntries(lists), ...(url !== "" && steps && { schemaUrl: targetUrl }) };
  });
  const keys = attributes.map((attribute) => String(nameOf(text(attribute, "key"))));
  return {
    ...resource,
    ...(attributes.length > 0 && { attributes: withNames(attributes, "key", keys) }),
    ...(entityRefs.length > 0 && { entityRefs }),
  };
}
