/** The CustomResourceDefinition around the schemas. */

import { isInside } from "../../model/conversion-map.js";
import type { PrinterColumn } from "../../model/facts.js";
import type { Model } from "../../model/model.js";
import type { Channel, Webhook } from "../../model/settings.js";
import type { OpenApi } from "./openapi.js";
import { versionSchema } from "./version-schema.js";

export interface CrdDocument {
  apiVersion: string;
  kind: string;
  metadata: { name: string; annotations: Record<string, string> };
  spec: { group: string; names: object; scope: string; conversion: object; versions: object[] };
}

/** Without a webhook nothing can convert, so only v1beta1 is served. */
export function crdDocument(model: Model, channel: Channel, config: OpenApi, webhook: Webhook | false): CrdDocument {
  const { group, names, scope, subresources, columns } = model.operator;
  const v1alpha1 = {
    name: "v1alpha1",
    served: true,
    storage: false,
    deprecated: true,
    deprecationWarning: `${group}/v1alpha1 ${names.kind} is deprecated; use ${group}/v1beta1`,
    additionalPrinterColumns: columns,
    subresources,
    schema: { openAPIV3Schema: versionSchema(model, "v1alpha1", config) },
  };
  const v1beta1 = {
    name: "v1beta1",
    served: true,
    storage: true,
    additionalPrinterColumns: v1beta1Columns(model),
    subresources,
    schema: { openAPIV3Schema: versionSchema(model, "v1beta1", config) },
  };
  return {
    apiVersion: "apiextensions.k8s.io/v1",
    kind: "CustomResourceDefinition",
    metadata: {
      name: `${names.plural}.${group}`,
      annotations: {
        [`instrumentation.${group}/channel`]: channel,
        [`instrumentation.${group}/file-format`]: model.config.fileFormat,
        [`instrumentation.${group}/generator-version`]: model.version,
        ...Object.fromEntries(
          (["config", "semconv", "operator"] as const).map((name) => [
            `instrumentation.${group}/${name}-pin`,
            model.origins[name],
          ]),
        ),
      },
    },
    spec: { group, names, scope, conversion: conversion(webhook), versions: webhook ? [v1alpha1, v1beta1] : [v1beta1] },
  };
}

function conversion(webhook: Webhook | false): object {
  if (!webhook) return { strategy: "None" };
  const { service: name, namespace, port, path } = webhook;
  return {
    strategy: "Webhook",
    webhook: { conversionReviewVersions: ["v1"], clientConfig: { service: { name, namespace, port, path } } },
  };
}

/** The released columns, with the paths that the settings give them, and then the settings' other columns. */
function v1beta1Columns(model: Model): PrinterColumn[] {
  const released = model.operator.columns.map((column) => [column.name, moveColumn(column, model)] as const);
  const own = Object.entries(model.settings.columns).map(
    ([name, jsonPath]) => [name, { jsonPath, name, type: "string" }] as const,
  );
  return [...new Map<string, PrinterColumn>([...released, ...own]).values()];
}

function moveColumn(column: PrinterColumn, { conversion }: Model): PrinterColumn {
  const path = column.jsonPath.slice(1);
  const move = conversion.moves.find(({ v1alpha1 }) => path === v1alpha1 || isInside(path, v1alpha1));
  return move ? { ...column, jsonPath: `.${move.v1beta1}${path.slice(move.v1alpha1.length)}` } : column;
}
