/** The Go package. */

import { UsageError } from "../../../helpers/errors/errors.js";
import type { Model } from "../../model/model.js";
import { CONFIG_ROOT } from "../../model/names.js";
import type { GoSettings } from "../../model/settings.js";
import { banner, type OutputFile } from "../output.js";
import { renderTemplate } from "../template.js";
import { apiTypes } from "./api-types.js";
import { configTypes } from "./config-types.js";
import { type Declared, namer } from "./source.js";
import { conversionPlans, shapeTexts } from "./tables.js";

/** What the templates declare, besides the object and its list. */
const DECLARED = [
  "AddToScheme",
  "AttributeSources",
  "Convert",
  "ConvertJSON",
  "FileFormat",
  "GroupVersion",
  "JSON",
  "NewJSON",
  "Null",
  "Optional",
  "Plain",
  "Ref",
  "Scalar",
  "SchemeBuilder",
  "Some",
];

/** In the order of their paths, as gofmt sorts them. */
const IMPORTS = { corev1: "k8s.io/api/core/v1", resource: "k8s.io/apimachinery/pkg/api/resource" };

const CONFIG_TEMPLATES = ["values.go", "copy.go", "tree.go", "shapes.go", "file.go", "attributes.go"];
const OBJECT_TEMPLATES = ["register.go", "conversion.go", "annotations.go"];
/** The files that a package with the config alone does not have. */
export const OBJECT_FILES = [...OBJECT_TEMPLATES, "spec.go"];

const KEYWORDS =
  /^(?:break|case|chan|const|continue|default|defer|else|fallthrough|for|func|go|goto|if|import|interface|main|map|package|range|return|select|struct|switch|type|var)$/;

export function emitGo(model: Model, { goPackage, goConfigOnly = false }: GoSettings = {}): OutputFile[] {
  const name = goPackage ?? (goConfigOnly ? "otelconfig" : "v1beta1");
  if (!/^[a-z][a-z0-9_]*$/.test(name) || KEYWORDS.test(name))
    throw new UsageError(
      `${JSON.stringify(name)} cannot be the name of a Go package that others import; write a word in lower case`,
    );
  const { operator, origins, config } = model;
  const { kind, listKind } = operator.names;
  const note = banner(origins.config, origins.operator);
  const claim = namer([...DECLARED, kind, listKind]);
  // Both are named in either case, so that a config's types have the same names with and without the object.
  const [specs, configuration] = [apiTypes(model, claim), configTypes(model, claim)];
  const api = goConfigOnly ? [] : specs;

  const file = (path: string, parts: readonly (string | undefined)[]): OutputFile => {
    const body = parts.filter(Boolean).join("\n");
    const code = body.replace(/^\s*\/\/.*|`.*`|".*"/gm, "");
    const imports = Object.entries(IMPORTS).flatMap(([name, from]) =>
      new RegExp(`\\b${name}\\.`).test(code) ? `\t${name} "${from}"\n` : [],
    );
    return {
      path,
      text: `// ${note}\n\npackage ${name}\n\n${imports.length > 0 ? `import (\n${imports.join("")})\n\n` : ""}${body}`,
    };
  };
  const declarations = (all: readonly Declared[]): string[] => all.map(({ declaration }) => declaration);
  const context = {
    banner: note,
    package: name,
    root: CONFIG_ROOT,
    shapes: shapeTexts(model, !goConfigOnly),
    plans: conversionPlans(model),
    group: operator.group,
    kind,
    listKind,
    objects: [kind, listKind],
    fileFormat: config.fileFormat,
  };
  return [
    ...[...CONFIG_TEMPLATES, ...(goConfigOnly ? [] : OBJECT_TEMPLATES)].map((path) => ({
      path,
      text: renderTemplate(`go/${path}`, context),
    })),
    ...(goConfigOnly ? [] : [file("spec.go", declarations(api))]),
    file("config.go", declarations(configuration)),
    file(
      "deepcopy.go",
      [...api, ...configuration].map(({ copies }) => copies),
    ),
  ];
}
