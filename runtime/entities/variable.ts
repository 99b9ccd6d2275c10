/** The form of `OTEL_ENTITIES`: `type{id=value}[description=value]@url`, with `;` between entities. */

import { collect, type Finding, type Report } from "../findings/finding.js";
import { percentDecode, percentEncode } from "../sdk-config/attribute-list.js";
import { type Entity, entityProblem, InvalidEntity } from "./entity.js";

export const ENTITIES_VARIABLE = "OTEL_ENTITIES";

const NAME = /^[a-zA-Z][\w.-]*$/;
const ENTITY = /^([^{}]*)\{([^{}]*)\}(?:\[([^[\]]*)\])?(?:@(.*))?$/s;
const isUrl = (text: string): boolean => /^[^\s;]+$/.test(text) && URL.canParse(text);

export function encodeEntityValue(text: string): string {
  return percentEncode(text).replace(/[{}[\]@]/g, encodeURIComponent);
}

/** `encode` writes one value. Throws `InvalidEntity` for what the variable cannot hold. */
export function formatEntities<T>(
  entities: readonly Entity<T>[],
  encode = (value: T): string => encodeEntityValue(String(value)),
): string {
  const texts = entities.map((entity) => {
    const { type, identifying, descriptive, schemaUrl } = entity;
    const name = [type, ...Object.keys({ ...identifying, ...descriptive })].find((each) => !NAME.test(each));
    const problem =
      entityProblem(entity) ??
      (name === undefined ? undefined : `${JSON.stringify(name)} cannot be a name in ${ENTITIES_VARIABLE}`) ??
      (schemaUrl && !isUrl(schemaUrl) ? `${JSON.stringify(schemaUrl)} cannot be a schema URL there` : undefined);
    if (problem) throw new InvalidEntity(problem);
    const list = (record: Record<string, T>): string =>
      Object.entries(record)
        .map(([key, value]) => `${key}=${encode(value)}`)
        .join(",");
    return `${type}{${list(identifying)}}${list(descriptive) && `[${list(descriptive)}]`}${schemaUrl ? `@${schemaUrl}` : ""}`;
  });
  return texts.join(";");
}

/** Reads the variable as an SDK does: a part that is wrong is left out with a finding, and the last of two wins. */
export function parseEntities(text: string): { entities: Entity<string>[]; findings: Finding[] } {
  const entities = new Map<string, Entity<string>>();
  const findings = collect((report) => {
    const parts = text
      .split(";")
      .map((part) => part.trim())
      .filter(Boolean);
    for (const [index, part] of parts.entries()) {
      const entity = parseEntity(part, report);
      if (!entity) continue;
      // After an unclosed brace this may be the rest of the broken part, so it does not displace a sound one.
      const isInDoubt = /\{[^}]*$/.test(parts[index - 1] ?? "");
      if (entities.has(entity.type)) {
        report(
          "entity-conflict",
          [],
          `there are two ${entity.type} entities; the ${isInDoubt ? "first" : "last"} is kept`,
        );
        if (isInDoubt) continue;
        entities.delete(entity.type);
      }
      for (const other of entities.values()) {
        for (const [key, value] of Object.entries(entity.descriptive)) {
          if (!Object.hasOwn(other.descriptive, key) || other.descriptive[key] === value) continue;
          report("entity-conflict", [], `${other.type} and ${entity.type} differ in ${key}, which only the last keeps`);
          delete other.descriptive[key];
        }
      }
      entities.set(entity.type, entity);
    }
  });
  return { entities: [...entities.values()], findings };
}

function parseEntity(text: string, report: Report): Entity<string> | undefined {
  const skip = (why: string): undefined =>
    void report("invalid-entity", [], `${JSON.stringify(text.slice(0, 60))} is skipped: ${why}`);
  const [, type, identity, description = "", url] = ENTITY.exec(text) ?? [];
  if (type === undefined || identity === undefined) return skip("write type{key=value}[key=value]@url");
  const [identifying, descriptive] = [parsePairs(identity), parsePairs(description)];
  if (!identifying || !descriptive)
    return skip("write key=value between the commas, and percent-encode {}[]@;,= in a value");
  const entity = { type, identifying, descriptive };
  const problem =
    entityProblem(entity) ??
    (NAME.test(type) ? undefined : "a type starts with a letter, and has only letters, digits and ._-");
  if (problem) return skip(problem);
  if (url === undefined || isUrl(url)) return url === undefined ? entity : { ...entity, schemaUrl: url };
  report("invalid-entity", [], `the schema URL of ${type} is ignored: ${JSON.stringify(url)} is not a URL`);
  return entity;
}

function parsePairs(list: string): Record<string, string> | undefined {
  const pairs = list === "" ? [] : list.split(",").map((pair) => /^([^=]*)=([^[\]@=]*)$/.exec(pair)?.slice(1) ?? []);
  if (!pairs.every(([key = ""]) => NAME.test(key.trim()))) return undefined;
  return Object.fromEntries(pairs.map(([key = "", value = ""]) => [key.trim(), percentDecode(value)]));
}
