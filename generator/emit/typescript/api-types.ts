import { sortKeys } from "../../../helpers/data/data.js";
import { withOpaqueConfig } from "../../model/api.js";
import { annotationTypes } from "../../model/conversion-plan.js";
import type { Model } from "../../model/model.js";
import { CONFIG_ROOT, pascalCase } from "../../model/names.js";
import { banner, type OutputFile } from "../output.js";
import { type Declaration, declareTypes } from "./declarations.js";
import { jsDoc } from "./jsdoc.js";
import { printModule } from "./print.js";
import { StructureKind } from "./ts-morph.js";

/** Both Instrumentation versions, and the JSON of their conversion annotations. */
export async function emitApiTypes({ api, conversion, origins }: Model): Promise<OutputFile[]> {
  const types = sortKeys({ ...api, ...annotationTypes(conversion) });
  const declared = await declareTypes(types, {
    references: false,
    scope: withOpaqueConfig(types),
    typeDocs: (_name, shape) => jsDoc(shape.description),
    propertyDocs: (_name, property) => jsDoc(property.description ?? property.meaning),
  });

  const statements = [...declared].flatMap(([name, declaration]): Declaration[] => {
    const shape = types[name];
    if (shape?.type !== "object" || !shape.exclusive) return [declaration];
    const fields = `${name}Fields`;
    // The compiler prints this name when both are set. Only `never` lets it narrow the one field by the other.
    const rule = `${name}WithOnlyOneOf${shape.exclusive.map(pascalCase).join("And")}`;
    const type = `${fields} &\n(${shape.exclusive.map((field) => `{ ${field}?: never }`).join(" | ")})`;
    return [
      { kind: StructureKind.TypeAlias, name, isExported: true, docs: declaration.docs, type: rule },
      { kind: StructureKind.TypeAlias, name: rule, isExported: true, type },
      { ...declaration, name: fields, docs: jsDoc(`The fields of {@link ${name}}, without the rule between them.`) },
    ];
  });
  const head = `// ${banner(origins.operator, "schemas/v1beta1.yaml")}\n\nimport type { ${CONFIG_ROOT} } from "./config.js";`;
  return [printModule("generated/instrumentation.ts", head, statements)];
}
