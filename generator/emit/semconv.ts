/** The semantic-convention tables. */

import { own } from "../../helpers/data/data.js";
import { InputError } from "../../helpers/errors/errors.js";
import type { SchemaChange } from "../../helpers/telemetry-schema/schema.js";
import type { Model } from "../model/model.js";
import { banner, type OutputFile } from "./output.js";
import { renderTemplate } from "./template.js";

export function emitSemconv({ semconv, settings, origins }: Model): OutputFile[] {
  const written = settings.writtenAttributes.map((name) => {
    const fact = own(semconv.attributes, name);
    if (!fact || fact.deprecated) {
      const fate = fact ? `is deprecated${fact.renamedTo ? ` in favour of ${fact.renamedTo}` : ""}` : "does not exist";
      throw new InputError(
        origins.semconv,
        name,
        `${fate}, but the runtime writes it (writtenAttributes in schemas/generator.yaml)`,
      );
    }
    return { name, constant: name.toUpperCase().replace(/\W/g, "_") };
  });
  const context = {
    ...semconv,
    banner: banner(origins.semconv),
    version: semconv.versions.at(-1),
    written,
    templates: Object.keys(semconv.attributes).filter(
      (name) =>
        semconv.attributes[name]?.template &&
        Object.values(semconv.entities).some((entity) => [...entity.identifying, ...entity.descriptive].includes(name)),
    ),
    formerNames: written.flatMap(({ name }) => formerNames(name, semconv.changes)),
    changes: semconv.changes.map((change) => {
      const { names, ...rest } = { names: false, ...change };
      return { rest, names };
    }),
  };
  return ["registry.ts", "entities.ts", "schema.ts", "written.ts"].map((name) => ({
    path: `generated/semconv/${name}`,
    text: renderTemplate(`generated/semconv/${name}`, context),
  }));
}

/** The names that a resource attribute had before, newest first, as far back as each has one predecessor. */
function formerNames(name: string, changes: readonly SchemaChange[]): { name: string; before: string; was: string }[] {
  const history = [];
  let current = name;
  for (const change of changes.toReversed()) {
    if (change.kind !== "rename_attributes" || (change.section !== "all" && change.section !== "resources")) continue;
    const [was, other] = Object.keys(change.names).filter((old) => change.names[old] === current);
    if (other !== undefined) break;
    if (was === undefined) continue;
    history.push({ name, before: change.version, was });
    current = was;
  }
  return history;
}
