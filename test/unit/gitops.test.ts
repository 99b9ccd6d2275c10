// convert and migrate on a repository's files.

import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Document, isCollection, parse, visit } from "yaml";
import { valueAt, withValueAt } from "../../helpers/data/data.js";
import { piecesOf, replaceDocuments, rewriteByLines, rewriteByTree } from "../../helpers/yaml/file.js";
import { layoutOf } from "../../helpers/yaml/fragments.js";
import { parseDocuments } from "../../helpers/yaml/read.js";
import { BOTH_DIALECTS } from "../../helpers/yaml/write.js";
import { FILE_FORMAT } from "../../runtime/index.js";
import { convert, fieldMoves } from "../../runtime/objects/instrumentation.js";
import { instrumentations } from "../support/arbitraries.js";
import { cli, scratch } from "../support/cli.js";
import { alpha, beta } from "../support/objects.js";
import { snapshot } from "../support/schemas.js";

const OTHER = "apiVersion:   v1\nkind: ConfigMap   # odd   spacing\ndata: {a: 'on', b: yes}\n";
const manifest = (version, spec) => `${OTHER}---
# above
apiVersion: opentelemetry.io/${version} # version
kind: Instrumentation
metadata:
  name: a

spec:
${spec}# below
---
${OTHER}`;
const BEFORE = manifest(
  "v1alpha1",
  `  # first
  java: &agent
    image: 'agent:1' # quoted
    env: &shared
      - name: A
        value: "1"
  # about sampling
  sampler:
    type: always_on
  go:
    <<: *agent
    resourceRequirements: {limits: {cpu: 1}} # moved
  env: *shared
`,
);
const AFTER = manifest(
  "v1beta1",
  `  # first
  java: &agent
    image: 'agent:1' # quoted
    env: &shared
      - name: A
        value: "1"
  envConfig:
    # about sampling
    sampler:
      type: always_on
  go:
    <<: *agent
    resources: {limits: {cpu: 1}} # moved
  env: *shared
`,
);

test("comments, anchors, order, style and other kinds are kept, there and back", () => {
  expect(cli(["convert", "-", "--to", "v1beta1"], { input: BEFORE })).toEqual({ status: 0, stdout: AFTER, stderr: "" });
  expect(cli(["convert", "-", "--to", "v1alpha1"], { input: AFTER }).stdout).toBe(BEFORE);
});

test("--write keeps each file's encoding, format, mode and link, and a second run changes nothing", () => {
  const utf16 = (content) => Buffer.from(`\ufeff${content.replaceAll("\n", "\r\n")}`, "utf16le");
  const list = (item) =>
    `${JSON.stringify({ apiVersion: "v1", kind: "List", items: [{ apiVersion: "v1", kind: "Secret" }, item] }, null, 4)}\n`;
  const untouched = { "repo/chart/t.yaml": "{{ not yaml", "repo/.git/a.yaml": BEFORE, "repo/notes.txt": BEFORE };
  const folder = scratch({
    "repo/a/windows.yml": utf16(BEFORE),
    "repo/a/marked.yml": `\ufeff${BEFORE}`,
    "repo/list.json": list(alpha({ propagators: [] })),
    "real.yaml": BEFORE,
    ...untouched,
  });
  symlinkSync("../real.yaml", join(folder, "repo/link.yaml"));
  chmodSync(join(folder, "real.yaml"), 0o640);
  const run = () => cli(["convert", "repo", "--to", "v1beta1", "--write"], { cwd: folder });

  expect(run()).toMatchObject({ status: 0, stdout: "" });
  expect(readFileSync(join(folder, "repo/a/windows.yml"))).toEqual(utf16(AFTER));
  expect(readFileSync(join(folder, "repo/a/marked.yml"), "utf8")).toBe(`\ufeff${AFTER}`);
  const written = snapshot(folder);
  expect(written).toMatchObject({
    ...untouched,
    "real.yaml": AFTER,
    "repo/list.json": list(beta({ envConfig: { propagators: [] } })),
  });
  expect([
    lstatSync(join(folder, "repo/link.yaml")).isSymbolicLink(),
    statSync(join(folder, "real.yaml")).mode & 0o777,
  ]).toEqual([true, 0o640]);
  expect([run().stderr, snapshot(folder)]).toEqual(["", written]);
});

test.each([
  [
    ["convert", "--to", "v1beta1"],
    BEFORE.replace("sampler:", "samplr:"),
    "z.yaml:19:3: error: spec.samplr: unknown field",
  ],
  [
    ["migrate"],
    'file_format: "0.3"\npropagator:\n  composite:\n    - jaeger\n',
    "z.yaml:4:7: error: propagator.composite[0].jaeger",
  ],
])("with an error anywhere, %j writes nothing", (args, bad, message) => {
  const folder = scratch({ "a.yaml": BEFORE, "b.yaml": 'file_format: "1.0"\n', "z.yaml": bad });
  const before = snapshot(folder);
  expect(cli([...args, ".", "--write"], { cwd: folder })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
  expect(snapshot(folder)).toEqual(before);
});

test("--clean says what went, and no comment is lost with its field", () => {
  const input = manifest(
    "v1alpha1",
    "  java:\n    image: a\n    volumeLimitSize: 1Gi # why\n  resource:\n    resourceAttributes:\n      flag: on\n",
  );
  const { stdout, stderr } = cli(["convert", "-", "--to", "v1beta1", "--clean"], { input });
  expect(stdout).toContain('    image: a\n    # why\n  resource:\n    attributes:\n      flag: "on"\n');
  expect(stdout).not.toContain("annotations");
  expect(stderr).toMatch(/--clean dropped spec\.java\.volumeLimitSize.*\n.*reads on as true/);
});

test("migrate keeps quoting and anchors, in a List as well, and writes out an alias whose uses now differ", () => {
  const list = (format, exporter) => `kind: List
apiVersion: v1
items:
  - apiVersion: opentelemetry.io/v1beta1
    kind: Instrumentation
    spec:
      declarativeConfig:
        file_format: "${format}" # pinned
        tracer_provider: &provider
          processors:
            - simple:
                exporter:
${exporter.replace(/^(?=.)/gm, " ".repeat(18))}        logger_provider: *provider
`;
  const input = list("0.3", 'otlp:\n  protocol: grpc\n  endpoint: "${URL}"\n  certificate: ca # trust\n');
  const output = list(FILE_FORMAT, 'otlp_grpc:\n  endpoint: "${URL}"\n  tls:\n    ca_file: ca # trust\n');
  expect([input, output].map((text) => cli(["migrate", "-"], { input: text }).stdout)).toEqual([output, output]);

  const shared =
    'file_format: "0.3"\nmine: &e {otlp: {protocol: grpc}}\ntracer_provider: {processors: [{simple: {exporter: *e}}]}\n';
  expect(parse(cli(["migrate", "-"], { input: shared }).stdout)).toMatchObject({
    mine: { otlp: { protocol: "grpc" } },
    tracer_provider: { processors: [{ simple: { exporter: { otlp_grpc: {} } } }] },
  });
});

test("lists that are not indented stay so", () => {
  const [before, after] = [
    manifest("v1alpha1", "  propagators:\n  - b3\n"),
    manifest("v1beta1", "  envConfig:\n    propagators:\n    - b3\n"),
  ];
  expect(cli(["convert", "-", "--to", "v1beta1"], { input: before }).stdout).toBe(after);
});

/** An object as YAML with comments, blank lines and flow style here and there. */
function commented(object, dice, withAnchors) {
  // Equal parts become one object, which the writer turns into an anchor and aliases.
  const seen = new Map();
  const share = (_key, part) =>
    seen.get(JSON.stringify(part)) ?? seen.set(JSON.stringify(part), part).get(JSON.stringify(part));
  const document = new Document(JSON.parse(JSON.stringify(object), withAnchors ? share : undefined), BOTH_DIALECTS);
  let count = 0;
  visit(document, (role, node, above) => {
    const roll = dice.next().value;
    if (above.some((parent) => parent.flow) || above.length < 2) return;
    if (roll === 0 && isCollection(node)) node.flow = true;
    if (roll === 4 && role === "key") node.spaceBefore = true;
    if (roll < 4 && role === "key") node.commentBefore = `note${count++}`;
    if (roll < 4 && role === "value" && !isCollection(node)) node.comment = `note${count++}`;
  });
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true });
}

test.each([
  ["v1alpha1", "v1beta1"],
  ["v1beta1", "v1alpha1"],
])("any %s manifest keeps its data and every comment on the way to %s", (from, to) => {
  const comments = (text) => text.match(/#note\d+/g)?.sort();
  let quick = 0;
  const property = fc.property(instrumentations(from), fc.infiniteStream(fc.noBias(fc.nat(19))), (object, dice) => {
    const text = commented(object, dice, true);
    const documents = parseDocuments(text, "f");
    const change = { value: convert(documents[0].value, to), moves: [{ base: [], moves: fieldMoves(to) }] };
    const result = replaceDocuments(text, documents, new Map([[documents[0], change]]));
    expect([parse(result), comments(result)]).toEqual([change.value, comments(text)]);

    // Without the anchors, alone or as the item of a List, moving lines gives what the tree gives, or nothing.
    const plain = commented(object, dice, false);
    const [source, base] =
      dice.next().value % 2
        ? [plain, []]
        : [`items:\n- ${plain.replace(/\n(?=.)/g, "\n  ")}kind: List\n`, ["items", 0]];
    const [read] = parseDocuments(source, "f");
    const value = withValueAt(read.value, base, convert(valueAt(read.value, base), to));
    for (const piece of piecesOf(read, { value, moves: [{ base, moves: fieldMoves(to) }] }) ?? []) {
      const moved = rewriteByLines(piece, layoutOf(source));
      if (moved !== undefined) expect(moved).toBe(rewriteByTree(piece, layoutOf(source)));
      quick += Number(moved !== undefined);
    }
  });
  fc.assert(property, { seed: 10, numRuns: 400 });
  expect(quick).toBeGreaterThan(25);
});

const small = (version, spec) =>
  `apiVersion: opentelemetry.io/${version}\nkind: Instrumentation\nmetadata: {name: x}\nspec:${spec}\n`;
const toBeta = (spec) => cli(["convert", "-", "--to", "v1beta1"], { input: small("v1alpha1", spec) });

test("a merge key keeps its place, and one that kubectl would let override a key is a warning", () => {
  const spec = (image, resources) =>
    `\n  java: &agent\n    image: a\n  python:\n    image: ${image}\n    <<: *agent\n    ${resources}: {limits: {cpu: "1"}}`;
  expect(toBeta(spec("b", "resourceRequirements"))).toEqual({
    status: 0,
    stdout: small("v1beta1", spec("b", "resources")),
    stderr: expect.stringMatching(/^<stdin>:9:5: warning: kubectl lets this << override image .*\[yaml-dialect\]\n$/),
  });
  expect(toBeta(spec("a", "resourceRequirements")).stderr).toBe("");
});

test("comments anywhere in a flow collection of several lines appear once", () => {
  const spec = {
    exporter: { endpoint: "e" },
    propagators: ["b3", "xray"],
    nodejs: { resourceRequirements: {}, image: "i" },
  };
  const tokens = JSON.stringify(spec).match(/"[^"]*":?|./g);
  const property = fc.property(fc.infiniteStream(fc.noBias(fc.nat(4))), (dice) => {
    const gap = (index) => [` # note${index}.\n    `, "\n    "][dice.next().value] ?? " ";
    const text = ` ${tokens.map((token, index) => token + gap(index)).join("")}`.trimEnd();
    const { stdout } = toBeta(text);
    const notes = (yaml) => yaml.match(/note\d+/g)?.sort();
    expect([parse(stdout), notes(stdout)]).toEqual([convert(alpha(spec, { name: "x" }), "v1beta1"), notes(text)]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
