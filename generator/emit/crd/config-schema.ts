/** Inlines the configuration's types into one structural schema. */

import { compact, type Path } from "../../../helpers/data/data.js";
import { InputError } from "../../../helpers/errors/errors.js";
import { LIMITS } from "../../../helpers/limits/limits.js";
import type { FormerName } from "../../model/earlier.js";
import type { Model } from "../../model/model.js";
import { baseName, CONFIG_ROOT } from "../../model/names.js";
import type { Channel } from "../../model/settings.js";
import type { ArrayShape, ObjectShape, Property, Shape } from "../../model/shape.js";
import { ANY_KEY, formatFieldPath, isChoice, isExperimentalName, ref, resolve, takesNull } from "../../model/walk.js";
import { describeFully, keptKeys } from "../describe.js";
import { lowerScalar } from "./config-scalars.js";
import { members, type OpenApi, PRESERVE, typeAndBounds } from "./openapi.js";
import { choiceRules } from "./rules.js";

/** Past this, no CRD fits into the 1.5 MiB that etcd stores. */
const MAX_NODES = 20_000;

const UNTYPED = "Stored as written and checked at admission.";

export interface InlinedConfig {
  schema: OpenApi;
  /** The lists that were given the `maxItems` of the settings. */
  boundedLists: string[];
}

export class InliningExplodes extends InputError {}

export function inlineConfig(model: Model, channel: Channel, depth: number): InlinedConfig {
  const inliner = new Inliner(model, channel, depth);
  return { schema: inliner.lower(ref(CONFIG_ROOT), []), boundedLists: inliner.boundedLists };
}

class Inliner {
  readonly boundedLists: string[] = [];
  readonly #model: Model;
  readonly #channel: Channel;
  readonly #depth: number;
  /** The types that are being inlined, outermost first. */
  readonly #open: string[] = [];
  readonly #uses = new Map<string, number>();
  #nodes = 0;
  #rules = 0;

  constructor(model: Model, channel: Channel, depth: number) {
    this.#model = model;
    this.#channel = channel;
    this.#depth = depth;
  }

  lower(shape: Shape, path: Path): OpenApi {
    const { types } = this.#model.config;
    if (shape.type === "ref") return { ...this.#inline(shape.name, path), ...(shape.nullable && { nullable: true }) };
    if (++this.#nodes > MAX_NODES) this.#explode(`${MAX_NODES} nodes`);
    if (path.length > LIMITS.nesting) this.#explode(`${LIMITS.nesting} levels`);
    const nullable = takesNull(shape, types) || undefined;
    if (shape.type === "array") return compact({ ...this.#list(shape, path), nullable });
    if (shape.type === "object") return compact({ nullable, ...this.#object(shape, path) });
    const kept = this.#former(shape).map(({ name }) => name);
    const scalar = shape.type === "string" && shape.enum ? { ...shape, enum: [...shape.enum, ...kept] } : shape;
    return compact({ ...lowerScalar(scalar, types), nullable });
  }

  #inline(name: string, path: Path): OpenApi {
    const shape = resolve(ref(name), this.#model.config.types);
    if (this.#open.filter((open) => open === name).length >= this.#depth) {
      return compact({ type: shape.type === "object" ? "object" : undefined, nullable: shape.nullable, ...PRESERVE });
    }
    this.#uses.set(name, (this.#uses.get(name) ?? 0) + 1);
    this.#open.push(name);
    const schema = this.lower(shape, path);
    this.#open.pop();
    return schema;
  }

  #list(shape: ArrayShape, path: Path): OpenApi {
    const rulesBefore = this.#rules;
    const items = this.lower(shape.items, [...path, 0]);
    // Bounding an inner list gains nothing: the API server multiplies the bounds, or else uses the request size.
    const needsBound = this.#rules > rulesBefore && !path.includes(0) && shape.maxItems === undefined;
    if (needsBound) this.boundedLists.push(formatFieldPath(path));
    // A CRD may not have `uniqueItems`, and a set takes only scalars that have a type.
    const isSet = shape.uniqueItems && items.type === "string" && !items.nullable;
    return {
      ...typeAndBounds(shape),
      ...(needsBound && { maxItems: this.#model.settings.maxItems }),
      ...(isSet && { "x-kubernetes-list-type": "set" }),
      items,
    };
  }

  #object(shape: ObjectShape, path: Path): OpenApi {
    const fields = members(shape, (child, name) =>
      name === undefined ? this.lower(child, [...path, ANY_KEY]) : this.#property(name, child, [...path, name]),
    );
    for (const [name, text] of this.#untypedKeys(shape)) {
      const description = this.#isCopy(path) ? undefined : `${text} ${UNTYPED}`;
      fields.properties = { ...fields.properties, [name]: compact({ description, nullable: true, ...PRESERVE }) };
    }
    if (!isChoice(shape)) return { ...typeAndBounds(shape), ...fields };

    this.#rules++;
    const { types } = this.#model.config;
    const settingsOf = (name: string): Property[] | undefined => {
      const component = resolve(shape.properties[name] as Shape, types);
      return component.nullable && component.type === "object" ? Object.values(component.properties) : undefined;
    };
    const stable = Object.keys(shape.properties).filter((name) => !isExperimentalName(name));
    const example =
      stable.findLast((name) => settingsOf(name)?.length === 0) ??
      [...stable, ...Object.keys(shape.properties)].find((name) =>
        settingsOf(name)?.every(({ required }) => !required),
      );
    // Atomic, so that server-side apply by a second manager replaces the choice instead of adding to it.
    return {
      type: "object",
      "x-kubernetes-map-type": "atomic",
      "x-kubernetes-validations": choiceRules(shape, example, this.#isCopy(path)),
      ...fields,
    };
  }

  /** The experimental channel gives up what has no successor. */
  #former(shape: Shape): FormerName[] {
    const all = this.#model.history.former.get(shape) ?? [];
    return all.filter(({ successor }) => successor || this.#channel === "standard");
  }

  /**
   * The keys that the pin lacks, and that the API server must not prune: those of stored configs, and the stable name
   * of each experimental key, since a migrated manifest may arrive before the CRD of its release.
   */
  #untypedKeys(shape: ObjectShape): [name: string, description: string][] {
    const awaited = this.#channel === "standard" && !shape.additional ? Object.keys(shape.properties) : [];
    const keys = [
      ...awaited.map((name): [string, string] => [baseName(name), `Reserved for ${name}, once that is stable.`]),
      ...keptKeys(this.#model.settings, this.#open.at(-1) ?? "", this.#former(shape)),
    ];
    return keys.filter(([name]) => !Object.hasOwn(shape.properties, name));
  }

  #property(name: string, property: Property, path: Path): OpenApi {
    const isCopy = this.#isCopy(path);
    if (this.#channel === "standard" && isExperimentalName(name)) {
      const text = [property.meaning, `Experimental. ${UNTYPED}`].filter(Boolean);
      return compact({ description: isCopy ? undefined : text.join(" "), nullable: true, ...PRESERVE });
    }
    const description = isCopy ? undefined : describeFully(name, property, this.#model.config.types);
    return compact({ description, ...this.lower(property, path) });
  }

  /** Recursive copies of a type are most of a CRD and are seldom used, so they get no descriptions and short messages. */
  #isCopy(path: Path): boolean {
    const place = `${formatFieldPath(path)}.`;
    const allowed = Number(this.#model.settings.describedCopies.some((copy) => place.startsWith(`${copy}.`)));
    return this.#open.length - new Set(this.#open).size > allowed;
  }

  #explode(limit: string): never {
    const most = [...this.#uses].sort((a, b) => b[1] - a[1]).slice(0, 5);
    const names = most.map(([name, count]) => `${name} (${count} copies)`).join(", ");
    throw new InliningExplodes(
      this.#model.origins.config,
      undefined,
      `a CRD cannot hold references, and inlining them passes ${limit} at ${names}`,
    );
  }
}
