/** Reads the operator's released Instrumentation CRD. */

import { Cursor } from "../../helpers/data/cursor.js";
import { valueAt } from "../../helpers/data/data.js";
import { InputError, UsageError } from "../../helpers/errors/errors.js";
import { parseDocuments } from "../../helpers/yaml/read.js";
import type { OperatorFacts, PrinterColumn } from "../model/facts.js";
import { readOpenApi } from "../model/read-openapi.js";
import type { Json } from "../model/shape.js";
import type { Source } from "./source.js";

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
