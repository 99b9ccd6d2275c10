// The verdicts follow the specification's versioning-and-stability.md.
import { createHash } from "node:crypto";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { diff, formatDiff, generate } from "../../generator/index.js";
import { root, scratch } from "../support/cli.js";

const stable = { stability: "stable" };
const required = { ref: "method", requirement_level: "required" };
const member = (value, stability) => ({ id: value, value, stability });

function registry() {
  const attributes = [
    { id: "method", ...stable, type: { members: [member("GET", "stable"), member("NEW", "development")] } },
    ...["id", "more"].map((id) => ({ id, ...stable, type: "string" })),
    { id: "trial", type: "string" },
  ];
  return {
    all: { id: "all", type: "attribute_group", attributes },
    base: {
      id: "base",
      type: "attribute_group",
      attributes: [{ ...required, sampling_relevant: true }, { ref: "id" }],
    },
    metric: {
      id: "m",
      type: "metric",
      metric_name: "m",
      ...stable,
      instrument: "histogram",
      unit: "s",
      extends: "base",
      attributes: [],
    },
    event: { id: "e", type: "event", name: "e", ...stable, attributes: [required] },
    span: { id: "span.s.server", type: "span", span_kind: "server", ...stable, extends: "base", attributes: [] },
    entity: { id: "n", type: "entity", name: "n", ...stable, attributes: [{ ref: "id", role: "identifying" }] },
  };
}

function checkout(version, model, changes) {
  const schema = { file_format: "1.1.0", schema_url: `a/${version}`, versions: { [version]: changes ?? null } };
  return scratch({ [`schemas/${version}`]: JSON.stringify(schema), "model/a.yaml": JSON.stringify(model) });
}

const renamed = (to) => ({ deprecated: { reason: "renamed", renamed_to: to } });
const renameMetric = (more) => (r) =>
  Object.assign(r, {
    metric: { ...r.metric, ...renamed("m2") },
    next: { ...r.metric, id: "m2", metric_name: "m2", ...more },
  });
const inMetrics = { metrics: { changes: [{ rename_metrics: { m: "m2" } }] } };
const renameId = (r) => {
  Object.assign(r.all.attributes[1], renamed("more"));
  for (const use of [r.base.attributes[1], r.entity.attributes[0]]) use.ref = "more";
};
const inSection = (section) => ({ [section]: { changes: [{ rename_attributes: { attribute_map: { id: "more" } } }] } });

// Each row: a change, then each break with its subject. "~" marks an experimental one, and "+" one that is translated.
// biome-ignore format: a table
test.each([
  [(r) => Object.assign(r.metric, { unit: "ms" }), "m unit-changed"],
  [(r) => Object.assign(r.metric, { instrument: "gauge" }), "m instrument-changed"],
  [(r) => r.metric.attributes.push({ ref: "method", requirement_level: { conditionally_required: "a" } }), "m requirement-changed"],
  [(r) => r.metric.attributes.push({ ref: "method", brief: "The level is inherited." }), ""],
  [(r) => r.metric.attributes.push({ ref: "id", requirement_level: "opt_in" }), "m requirement-changed"],
  [(r) => r.metric.attributes.push({ ref: "id", requirement_level: "required" }), ""],
  [(r) => r.metric.attributes.push({ ref: "more" }), "m attribute-added"],
  [(r) => r.metric.attributes.push({ ref: "trial" }), "~m attribute-added"],
  [(r) => r.metric.attributes.push({ ref: "more", requirement_level: "opt_in" }), ""],
  [(r) => r.span.attributes.push({ ref: "more" }), ""],
  [(r) => r.base.attributes.shift(), "m attribute-removed, span s.server attribute-removed"],
  [(r) => r.span.attributes.push({ ref: "method", sampling_relevant: false }), "span s.server requirement-changed"],
  [(r) => Object.assign(r.span, { span_kind: "consumer" }), "span s.server span-kind-changed"],
  [(r) => Object.assign(r.span, { id: "span.s.call.server" }), ""],
  [(r) => delete r.event, "event e event-removed"],
  [(r) => Object.assign(r.event, { name: "f" }), "+event e event-removed", { span_events: { changes: [{ rename_events: { name_map: { e: "f" } } }] } }],
  [(r) => r.all.attributes[0].type.members.shift(), "method enum-value-removed"],
  [(r) => r.all.attributes[0].type.members.pop(), "~method enum-value-removed"],
  [(r) => r.all.attributes[0].type.members.push(member("PUT", "stable")), ""],
  [(r) => r.entity.attributes.push({ ref: "trial", role: "identifying" }), "n identity-changed"],
  [renameMetric(), "m deprecated"],
  [renameMetric(), "+m deprecated", inMetrics],
  [renameMetric({ unit: "ms" }), "m deprecated", inMetrics],
  [renameId, "+id deprecated, +m renamed, +span s.server renamed, +n identity-changed", inSection("all")],
  [renameId, "+id deprecated, m renamed, +span s.server renamed, n identity-changed", inSection("spans")],
])("change %#", async (change, expected, renames) => {
  const next = registry();
  change(next);
  const [before, after] = [registry(), next].map((groups) => ({ groups: Object.values(groups) }));
  const { changes } = await diff(checkout("1.0.0", before), checkout("1.1.0", after, renames));
  const breaks = changes.filter(({ impact }) => impact !== "compatible");
  expect(breaks.map(({ impact, translatable, subject, kind }) => `${impact === "breaking" ? "" : "~"}${translatable ? "+" : ""}${subject} ${kind}`).join(", ")).toBe(expected);
});

test("moving to the newer file syntax changes nothing", async () => {
  const { all, base } = registry();
  const uses = [{ ref_group: "base" }];
  const definitions = {
    file_format: "definition/2",
    attributes: all.attributes.map(({ id, ...rest }) => ({ key: id, ...rest })),
    attribute_groups: [{ id: "base", attributes: base.attributes }],
    metrics: [{ name: "m", ...stable, instrument: "histogram", unit: "s", attributes: uses }],
    events: [{ name: "e", ...stable, attributes: [required] }],
    spans: [{ type: "s.server", kind: "server", ...stable, attributes: uses }],
    entities: [{ type: "n", ...stable, identity: [{ ref: "id" }] }],
  };
  expect(
    (await diff(checkout("1.0.0", { groups: Object.values(registry()) }), checkout("1.1.0", definitions))).changes,
  ).toEqual([]);
});

test("facts that the first release stored generate the same code, and a bump from them says what it cannot compare", async () => {
  const out = scratch();
  cpSync(join(root, "schemas"), join(out, "schemas"), { recursive: true, filter: (path) => !path.endsWith(".yaml") });
  const edit = (name, change) => writeFileSync(join(out, name), change(readFileSync(join(out, name), "utf8")));
  edit("schemas/imported/semconv.json", (text) =>
    text.replace(/^ {2}"(?:members|signals)": \{\n[\s\S]*?^ {2}\},\n/gm, ""),
  );
  edit("schemas/sources.json", (text) => text.replace(/("model\/": ")./, "$1x"));
  // This is the digest of schemas/imported/semconv.json in that release.
  expect(
    createHash("sha256")
      .update(readFileSync(join(out, "schemas/imported/semconv.json")))
      .digest("hex"),
  ).toBe("a80361d3334cf1907ee3a7a1f925cef8e397eb314f2a8d14be9f87583b010d5e");
  const next = join(scratch({ "1.45.0": "file_format: 1.1.0\nschema_url: a/1.45.0\nversions: {1.45.0: }" }), "1.45.0");
  const { outdated } = await generate({ out });
  expect(outdated).not.toContain("schemas/imported/semconv.json");
  expect(readFileSync(join(out, "generated/semconv/registry.ts"), "utf8")).toBe(
    readFileSync(join(root, "generated/semconv/registry.ts"), "utf8"),
  );
  const { reports } = await generate({ out, semconv: next, check: true });
  expect(formatDiff(reports[0])).toContain("The stored facts of 1.44.0 have no units");
});
