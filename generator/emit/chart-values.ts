/** The schema of the chart's values and the page that lists them, both from the comments in its values.yaml. */

import { isMap, isScalar, parseDocument, type YAMLMap } from "yaml";
import { banner, type OutputFile } from "./output.js";
import { renderTemplate } from "./template.js";

export const CHART_VALUES = "charts/otel-crdgen/values.yaml";
/** The keys under which one Deployment can have shared values of its own. */
const DEPLOYMENTS = ["webhook", "injection"];

interface Value {
  name: string;
  path: string;
  fallback: unknown;
  text: string;
  isShared: boolean;
  schema: object;
  members: Value[];
}

function valuesIn(map: YAMLMap, above: Pick<Value, "path" | "isShared"> | undefined): Value[] {
  return map.items.flatMap(({ key, value }, index) => {
    if (!isScalar(key)) return [];
    // The parser gives the comment above a map's first key to the map.
    const lines = (key.commentBefore ?? (index === 0 ? map.commentBefore : "") ?? "")
      .split("\n")
      .map((line) => line.trim());
    const name = String(key.value);
    const own = {
      path: above ? `${above.path}.${name}` : name,
      isShared: above?.isShared || lines.includes("@shared"),
    };
    return {
      ...own,
      name,
      fallback: JSON.parse(JSON.stringify(value)),
      text: lines.filter((line) => !line.startsWith("@")).join(" "),
      schema: JSON.parse(lines.find((line) => line.startsWith("@schema"))?.slice("@schema".length) ?? "{}"),
      members: isMap(value) ? valuesIn(value, own) : [],
    };
  });
}

function schemaOf({ fallback, members, schema }: Pick<Value, "fallback" | "members" | "schema">): object {
  const type = Array.isArray(fallback) ? "array" : typeof fallback === "number" ? "integer" : typeof fallback;
  const properties = Object.fromEntries(members.map((member) => [member.name, schemaOf(member)]));
  return { type, ...(members.length > 0 && { additionalProperties: false, properties }), ...schema };
}

const leavesOf = (values: readonly Value[]): Value[] =>
  values.flatMap((one) => (one.members.length > 0 ? leavesOf(one.members) : one));

export function emitChartValues(text: string): OutputFile[] {
  const values = valuesIn(parseDocument(text.replace(/^(?:#.*\n)+\n/, "")).contents as YAMLMap, undefined);
  const shared = values.filter(({ isShared }) => isShared);
  const members = values.map((one) =>
    DEPLOYMENTS.includes(one.name) ? { ...one, members: [...one.members, ...shared] } : one,
  );
  // A parent chart's condition puts `enabled` among a subchart's values.
  const enabled: Value = {
    name: "enabled",
    path: "",
    fallback: true,
    text: "",
    isShared: false,
    schema: {},
    members: [],
  };
  const note = banner(CHART_VALUES);
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    $comment: note,
    ...schemaOf({ fallback: {}, members: [...members, enabled], schema: {} }),
  };
  const rows = (some: readonly Value[]): object[] =>
    leavesOf(some).map((one) => ({ ...one, fallback: JSON.stringify(one.fallback) }));
  const context = { banner: note, own: rows(values.filter((one) => !one.isShared)), shared: rows(shared) };
  return [
    { path: "charts/otel-crdgen/values.schema.json", text: `${JSON.stringify(schema, null, 2)}\n` },
    { path: "docs/reference/chart-values.md", text: renderTemplate("chart-values.md", context) },
  ];
}
