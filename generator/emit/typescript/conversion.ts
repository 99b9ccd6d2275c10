/** The two conversion functions, and a small function for each block that they may have to create. */
import type { FunctionDeclarationStructure } from "ts-morph";
import { API_VERSIONS, type ApiVersion, rootTypeName } from "../../model/api.js";
import { annotationTypeName, otherVersion, recordedBlocks } from "../../model/conversion-plan.js";
import type { Model } from "../../model/model.js";
import { pascalCase } from "../../model/names.js";
import { ref, shapeAt } from "../../model/walk.js";
import { banner, type OutputFile } from "../output.js";
import { renderTemplate } from "../template.js";
import { block, conversionSteps, splitPath } from "./conversion-steps.js";
import { jsDoc } from "./jsdoc.js";
import { printModule } from "./print.js";
import { StructureKind } from "./ts-morph.js";

export function emitConversion(model: Model): OutputFile[] {
  const { conversion, origins } = model;
  const accessors = API_VERSIONS.flatMap((version) => {
    const paths = new Set([...conversion[version].containers, ...recordedBlocks(conversion, version)]);
    return [...paths].map((path) => accessor(model, version, path));
  });
  const typeNames = [
    ...API_VERSIONS.flatMap((v) => [rootTypeName(v), annotationTypeName(v)]),
    ...accessors.map((a) => a.returnType),
  ];
  const context = {
    banner: banner("schemas/conversion.yaml", origins.operator),
    typeNames: typeNames.sort(),
    v1alpha1: conversion.v1alpha1,
    v1beta1: conversion.v1beta1,
    moved: [...conversion.blocks, ...conversion.moves].filter((pair) => pair.v1alpha1 !== pair.v1beta1),
  };
  const converters = [converter(model, "v1beta1"), converter(model, "v1alpha1")];
  return [
    printModule("generated/conversion.ts", renderTemplate("generated/conversion.ts", context), [
      ...converters,
      ...accessors,
    ]),
    {
      path: "generated/annotations.ts",
      text: renderTemplate("generated/annotations.ts", { banner: banner("its templates") }),
    },
    { path: "generated/json.ts", text: renderTemplate("generated/json.ts", { banner: banner("its templates") }) },
  ];
}

function converter({ conversion, operator }: Model, to: ApiVersion): FunctionDeclarationStructure {
  const from = otherVersion(to);
  const identity = [
    `apiVersion: ${JSON.stringify(`${operator.group}/${to}`)}`,
    `kind: ${JSON.stringify(operator.names.kind)}`,
  ];
  return {
    kind: StructureKind.Function,
    isExported: true,
    name: `to${pascalCase(to)}`,
    docs: jsDoc(
      `Converts ${from} to ${to} without loss: what ${to} lacks goes into an annotation.\n` +
        "The source is neither validated nor changed, and the result shares the values that were moved.",
    ),
    parameters: [{ name: "object", type: `${rootTypeName(from)} | ${rootTypeName(to)}` }],
    returnType: rootTypeName(to),
    statements: [
      `if (isAlready(object, ${JSON.stringify(`${operator.group}/${from}`)}, ${JSON.stringify(`${operator.group}/${to}`)})) {\n  return object as ${rootTypeName(to)};\n}`,
      `const source = object as ${rootTypeName(from)};`,
      `const target: ${rootTypeName(to)} = {\n  ${identity.join(",\n  ")},\n  metadata: source.metadata,\n};`,
      `const saved = readAnnotation(source.metadata, ${to}Annotation);`,
      `const kept: ${annotationTypeName(from)} = {};`,
      ...conversionSteps(conversion, to).map((step) => `\n${step}`),
      `\nswapAnnotations(target, ${to}Annotation, saved, ${from}Annotation, kept);`,
      "return target;",
    ].join("\n"),
  };
}

function accessor(
  { api }: Model,
  version: ApiVersion,
  path: string,
): FunctionDeclarationStructure & { returnType: string } {
  const [parent, name] = splitPath(path);
  const shape = shapeAt(ref(rootTypeName(version)), path.split("."), api);
  if (shape?.type !== "ref") throw new Error(`${path} is not a named type`);
  return {
    kind: StructureKind.Function,
    name: block(version, path).replace("(target)", ""),
    parameters: [{ name: "target", type: rootTypeName(version) }],
    returnType: shape.name,
    statements: `return (${block(version, parent)}.${name} ??= {});`,
  };
}
