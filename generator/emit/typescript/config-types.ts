import { JAVA_OPTIONS } from "../../model/java-options.js";
import type { Model } from "../../model/model.js";
import { CONFIG_ROOT } from "../../model/names.js";
import type { Shape } from "../../model/shape.js";
import { isChoice, isExperimentalName, resolve } from "../../model/walk.js";
import { describeFully, describeValues, withEnumList } from "../describe.js";
import { banner, type OutputFile } from "../output.js";
import { renderTemplate } from "../template.js";
import { type Declaration, declareTypes } from "./declarations.js";
import { javaOptionsType } from "./java-options.js";
import { jsDoc } from "./jsdoc.js";
import { printModule } from "./print.js";
import { StructureKind } from "./ts-morph.js";

const tags = (experimental: boolean, shape: Shape): string[] => [
  ...(experimental ? ["@experimental"] : []),
  ...(shape.deprecated ? ["@deprecated"] : []),
];

/** `DeclarativeConfig` and all its children, under their upstream names. */
export async function emitConfigTypes({ config, settings, origins, java }: Model): Promise<OutputFile[]> {
  const { types, upstreamRoot } = config;
  const declared = await declareTypes(types, {
    references: true,
    scope: types,
    propertyDocs: (name, property) =>
      jsDoc(describeFully(name, property, types), tags(isExperimentalName(name), property)),
    typeDocs(name, shape) {
      if (name === CONFIG_ROOT) return jsDoc(shape.meaning, [`@see ${settings.referenceUrl}`]);
      const summary = [shape.meaning, isChoice(shape) && `${describeValues(resolve(shape, types))}.`].filter(Boolean);
      const text = withEnumList(summary.join(" "), shape);
      return jsDoc(shape.description ?? text, tags(config.experimental.has(name), shape));
    },
  });

  const holder = declared.get(java.at?.type ?? "");
  for (const property of holder?.kind === StructureKind.Interface ? (holder.properties ?? []) : [])
    if (property.name === java.at?.key) property.type = `${property.type} & ${JAVA_OPTIONS}`;
  const choices: string[] = [];
  const statements = [...declared].flatMap(([name, declaration]): Declaration[] => {
    const shape = types[name];
    if (shape?.type !== "object" || !isChoice(shape) || declaration.kind !== StructureKind.Interface)
      return [declaration];
    choices.push(name);
    const components = `${name}Components`;
    const type = `ExactlyOne<${components}${shape.additional ? " & PluginComponent" : ""}>`;
    return [
      { kind: StructureKind.TypeAlias, name, isExported: true, docs: declaration.docs, type },
      { ...declaration, name: components, docs: jsDoc(`The built-in choices of {@link ${name}}.`) },
    ];
  });
  statements.push({
    kind: StructureKind.Interface,
    name: "Choices",
    isExported: true,
    docs: jsDoc("Every type that holds exactly one component, by its name."),
    properties: choices.map((name) => ({ name, type: `{ value: ${name}; components: ${name}Components }` })),
  });
  statements.push({
    kind: StructureKind.TypeAlias,
    name: JAVA_OPTIONS,
    isExported: true,
    docs: jsDoc("The Java agent's options, as far as upstream lists them.", ["@experimental"]),
    type: javaOptionsType(java.shape),
  });
  if (upstreamRoot !== CONFIG_ROOT) {
    const docs = jsDoc(`Upstream's name for {@link ${CONFIG_ROOT}}.`);
    statements.push({ kind: StructureKind.TypeAlias, name: upstreamRoot, isExported: true, docs, type: CONFIG_ROOT });
  }
  const head = renderTemplate("generated/config.ts", { banner: banner(origins.config, origins["java-agent"]) });
  return [printModule("generated/config.ts", head, statements)];
}
