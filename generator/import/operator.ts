/** Reads the operator's released Instrumentation CRD. */
import { Cursor } from "../../text/cursor.js";
import { compact, isRecord, valueAt } from "../../text/data.js";
import { InputError, UsageError } from "../../text/errors.js";
import { parseDocuments } from "../../text/yaml-read.js";
import type { Json, Shape } from "../model/shape.js";
import { allowOnly, type Dialect, readAnnotations, readShape } from "./json-schema.js";
import type { Source } from "./source.js";

export interface PrinterColumn {
  jsonPath: string;
  name: string;
  type: string;
}

export interface OperatorFacts {
  group: string;
  scope: string;
  names: { kind: string; listKind: string; plural: string; singular: string } & Record<string, Json>;
  subresources: Record<string, Json>;
  columns: PrinterColumn[];
  /** The v1alpha1 schema, with every object inline. */
  schema: Shape;
}

const CRD_FILE = "config/crd/bases/opentelemetry.io_instrumentations.yaml";

export function findOperatorCrd(source: Source): string | undefined {
  return source.entry ?? (source.has(CRD_FILE) ? CRD_FILE : undefined);
}

export function importOperator(source: Source): OperatorFacts {
  const path = findOperatorCrd(source);
  if (path === undefined) throw new UsageError(`${source.label("")}: found no ${CRD_FILE}`);
  const file = source.label(path);
  const documents = parseDocuments(source.read(path), file);
  const crd = documents.find(({ value }) => valueAt(value, ["spec", "names", "kind"]) === "Instrumentation");
  if (!crd) throw new InputError(file, undefined, "found no CustomResourceDefinition of the kind Instrumentation");

  const spec = new Cursor(crd.value, { file }).get("spec");
  const version = spec
    .get("versions")
    .items()
    .find((entry) => entry.get("name").value === "v1alpha1");
  if (!version) return spec.get("versions").fail("found no version v1alpha1");
  const names = spec.get("names");
  const name = (key: string): string => names.get(key).string();
  return {
    group: spec.get("group").string(),
    scope: spec.get("scope").string(),
    names: {
      ...names.map(({ value }) => value as Json),
      kind: name("kind"),
      listKind: name("listKind"),
      plural: name("plural"),
      singular: name("singular"),
    },
    subresources: version.get("subresources").map(({ value }) => value as Json),
    columns: version.get("additionalPrinterColumns").items().map(readColumn),
    schema: readOpenApi(version.get("schema").get("openAPIV3Schema")),
  };
}

function readColumn(column: Cursor): PrinterColumn {
  const { description: _prose, ...rest } = column.map(({ value }) => value);
  const text = (key: string): string => column.get(key).string();
  return { ...rest, jsonPath: text("jsonPath"), name: text("name"), type: text("type") };
}

const OPEN_API: Dialect = {
  ignored: ["nullable", "x-kubernetes-preserve-unknown-fields"],
  carried: ["format", "x-kubernetes-list-type", "x-kubernetes-list-map-keys", "x-kubernetes-map-type"],
  child: readOpenApi,
};

/** Reads a structural schema. There, an object drops the keys that it does not name unless it says otherwise. */
export function readOpenApi(node: Cursor): Shape {
  if (!isRecord(node.value)) return node.fail("expected a schema");
  const nullable = node.get("nullable").value === true || undefined;
  if (node.get("x-kubernetes-int-or-string").value === true) {
    allowOnly(node, OPEN_API, ["x-kubernetes-int-or-string", "anyOf", "pattern"]);
    const pattern = node.get("pattern").optional()?.string();
    return compact({
      type: "intOrString",
      nullable,
      pattern,
      ...readAnnotations(node, OPEN_API),
      description: undefined,
    });
  }
  const shape = { ...readShape(node, OPEN_API), nullable, description: undefined };
  const open = node.get("additionalProperties").present || node.get("x-kubernetes-preserve-unknown-fields").value;
  return compact(shape.type === "object" && !open ? { ...shape, additional: undefined } : shape);
}
