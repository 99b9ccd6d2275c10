import type { Model } from "../../model/model.js";
import { CONFIG_ROOT } from "../../model/names.js";
import type { Shape } from "../../model/shape.js";
import { isChoice, isExperimentalName, resolve } from "../../model/walk.js";
import { describeField, describeValues } from "../describe.js";
import { banner, type OutputFile } from "../output.js";
import { renderTemplate } from "../template.js";
import { type Declaration, declareTypes } from "./declarations.js";
import { jsDoc } from "./jsdoc.js";
import { printModule } from "./print.js";
import { StructureKind } from "./ts-morph.js";

const tags = (experimental: boolean, shape: Shape): string[] => [
  ...(experimental ? ["@experimental"] : []),
  ...(shape.deprecated ? ["@deprecated"] : []),
];

/** `DeclarativeConfig` and all its children, under their upstream names. */
export async function emitConfigTypes({ config, settings, origins }: Model): Promise<OutputFile[]> {
  const { types, upstreamRoot } = config;
  const declared = await declareTypes(types, {
    references: true,
    scope: types,
    propertyDocs: (name, property) =>
      jsDoc(describeField(name, property, types), tags(isExperimentalName(name), property)),
    typeDocs(name, shape) {
      if (name === CONFIG_ROOT) return jsDoc("A whole SDK configuration file.", [`@see ${settings.referenceUrl}`]);
      const text = shape.description ?? (isChoice(shape) ? `${describeValues(resolve(shape, types))}.` : undefined);
      return jsDoc(text, tags(config.experimental.has(name), shape));
    },
  });

  const statements = [...declared].flatMap(([name, declaration]): Declaration[] => {
    const shape = types[name];
    if (shape?.type !== "object" || !isChoice(shape) || declaration.kind !== StructureKind.Interface)
      return [declaration];
    const components = `${name}Components`;
    const type = `ExactlyOne<${components}${shape.additional ? " & PluginComponent" : ""}>`;
    return [
      { kind: StructureKind.TypeAlias, name, isExported: true, docs: declaration.docs, type },
      { ...declaration, name: components, docs: jsDoc(`The built-in choices of {@link ${name}}.`) },
    ];
  });
  if (upstreamRoot !== CONFIG_ROOT) {
    const docs = jsDoc(`Upstream's name for {@link ${CONFIG_ROOT}}.`);
    statements.push({ kind: StructureKind.TypeAlias, name: upstreamRoot, isExported: true, docs, type: CONFIG_ROOT });
  }
  const head = renderTemplate("generated/config.ts", { banner: banner(origins.config) });
  return [printModule("generated/config.ts", head, statements)];
}
