/** What an SDK does with `${…}` references when it reads its file. */

import { isScalar, visit } from "yaml";
import { own } from "../../helpers/data/data.js";
import { InputError } from "../../helpers/errors/errors.js";
import { coreValue, INTEGER } from "../../helpers/yaml/plain-scalars.js";
import { parseOneDocument } from "../../helpers/yaml/read.js";
import { YamlTree } from "../../helpers/yaml/tree.js";
import { parseReferences } from "./references.js";

export type Environment = Readonly<Record<string, string | undefined>>;

export interface SubstitutionOptions {
  /** The values for prefixes other than `env`, such as Java's `sys`. Any other prefix is an error. */
  prefixes?: Readonly<Record<string, (name: string) => string | undefined>>;
}

export class SubstitutionError extends Error {
  override readonly name = "SubstitutionError";
}

/** Replaces the references in one piece of text. What is put in is not looked at again. */
export function substitute(text: string, env: Environment, { prefixes }: SubstitutionOptions = {}): string {
  const values = parseReferences(text).map((segment) => {
    if (typeof segment === "string") return segment;
    const { source, prefix, name, fallback, problem } = segment;
    if (problem) throw new SubstitutionError(`${source} is malformed: ${problem}`);
    if (prefix === "env") return own(env, name) || (fallback ?? "");
    const lookUp = own(prefixes, prefix);
    if (!lookUp) throw new SubstitutionError(`${source} has the unknown prefix ${prefix}`);
    return lookUp(name) ?? "";
  });
  return values.join("");
}

/** The value of an unquoted scalar in the YAML 1.2 core schema, with a long integer rounded. It is never a map or a list. */
export function resolveScalar(text: string): string | number | boolean | null {
  const value = coreValue(text);
  return typeof value === "bigint" ? Number(value) : value;
}

/** What each tag of the core schema takes. Under any other tag, a value is text. */
const TAGS: Readonly<Record<string, (value: unknown, text: string) => boolean>> = {
  int: (_value, text) => INTEGER.test(text),
  float: (value) => typeof value === "bigint" || typeof value === "number",
  bool: (value) => typeof value === "boolean",
  null: (value) => value === null,
};

/**
 * The data of a config file as an SDK sees it: values substituted, keys left alone, and the type of each unquoted
 * or tagged value resolved afterwards. Throws an `InputError` with the line of a bad reference.
 */
export function substituteYaml(
  text: string,
  env: Environment,
  options: SubstitutionOptions & { file?: string } = {},
): unknown {
  const { syntax, span, file, position } = parseOneDocument(text, options.file ?? "<config>");
  const { contents } = syntax();
  const fail = (node: { range?: readonly number[] | null }, reason: string): never => {
    throw new InputError(file, position(span[0] + (node.range?.[0] ?? 0)), reason);
  };
  visit(contents, (role, node) => {
    if (role === "key" || !isScalar(node) || typeof node.value !== "string" || !(node.tag || node.value.includes("$")))
      return;
    try {
      const replaced = substitute(node.value, env, options);
      const kind = node.tag?.replace("tag:yaml.org,2002:", "") ?? "";
      const fits = own(TAGS, kind);
      if (fits && !fits(coreValue(replaced), replaced))
        fail(node, `${node.value} does not give a value that fits the tag !!${kind}`);
      node.value =
        kind === "float"
          ? resolveScalar(replaced)
          : fits || (node.type === "PLAIN" && !node.tag)
            ? coreValue(replaced)
            : replaced;
    } catch (error) {
      if (!(error instanceof SubstitutionError)) throw error;
      fail(node, error.message);
    }
  });
  return new YamlTree(contents, fail).read();
}
