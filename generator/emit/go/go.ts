/** The Go package `v1beta1`. */
import type { Model } from "../../model/model.js";
import { banner, type OutputFile } from "../output.js";
import { renderTemplate } from "../template.js";
import { apiTypes } from "./api-types.js";
import { configTypes } from "./config-types.js";
import { type Declared, namer } from "./source.js";

/** What the templates declare, besides the object and its list. */
const DECLARED = [
  "AddToScheme",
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

export function emitGo(model: Model): OutputFile[] {
  const { operator, origins, config } = model;
  const { kind, listKind } = operator.names;
  const note = banner(origins.config, origins.operator);
  const claim = namer([...DECLARED, kind, listKind]);
  const [api, configuration] = [apiTypes(model, claim), configTypes(model, claim)];

  const file = (path: string, parts: readonly (string | undefined)[]): OutputFile => {
    const body = parts.filter(Boolean).join("\n");
    const code = body.replace(/^\s*\/\/.*|`.*`|".*"/gm, "");
    const imports = Object.entries(IMPORTS).flatMap(([name, from]) =>
      new RegExp(`\\b${name}\\.`).test(code) ? `\t${name} "${from}"\n` : [],
    );
    return {
      path,
      text: `// ${note}\n\npackage v1beta1\n\n${imports.length > 0 ? `import (\n${imports.join("")})\n\n` : ""}${body}`,
    };
  };
  const declarations = (all: readonly Declared[]): string[] => all.map(({ declaration }) => declaration);
  const context = {
    banner: note,
    group: operator.group,
    kind,
    listKind,
    objects: [kind, listKind],
    fileFormat: config.fileFormat,
  };
  return [
    ...["register.go", "values.go", "copy.go"].map((path) => ({ path, text: renderTemplate(`go/${path}`, context) })),
    file("spec.go", declarations(api)),
    file("config.go", declarations(configuration)),
    file(
      "deepcopy.go",
      [...api, ...configuration].map(({ copies }) => copies),
    ),
  ];
}
