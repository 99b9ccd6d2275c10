// Arbitrary objects, built from the committed CRD rather than from the conversion map.
import fc from "fast-check";
import { crdFile, readYaml } from "./objects.js";

const [crd] = readYaml(crdFile("standard"));
const plain = (value) => JSON.parse(JSON.stringify(value));

function valuesOf(schema, name) {
  if (name === "declarativeConfig") return fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 2 }), { maxKeys: 3 });
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (schema["x-kubernetes-int-or-string"]) return fc.constantFrom(0, 5, "200Mi", "1.5");
  if (name === "certificates") return fc.constantFrom([], [{ secretName: "a.b" }, { configMapName: "c" }]);
  if (schema.type === "string")
    return schema.pattern ? fc.constantFrom("", "/etc/a") : fc.string({ maxLength: 4, unit: "binary" });
  if (schema.type === "boolean") return fc.boolean();
  if (schema.type === "integer") return fc.integer();
  if (schema.type === "array") return fc.array(valuesOf(schema.items), { maxLength: 2 });
  if (schema.additionalProperties)
    return fc.dictionary(fc.string({ maxLength: 3 }), valuesOf(schema.additionalProperties), { maxKeys: 2 });
  // Most fields are left out, so that empty blocks and fields that stand alone are common.
  const fields = Object.entries(schema.properties).map(([key, child]) => {
    const values = valuesOf(child, key);
    return [key, schema.required?.includes(key) ? values : fc.oneof(fc.constant(undefined), values)];
  });
  return fc.record(Object.fromEntries(fields));
}

export function instrumentations(version) {
  const { properties } = crd.spec.versions.find(({ name }) => name === version).schema.openAPIV3Schema;
  const metadata = fc.constantFrom(
    undefined,
    {},
    { name: "a" },
    { annotations: {} },
    { name: "a", annotations: { b: "c" } },
  );
  const identity = {
    apiVersion: fc.constant(`opentelemetry.io/${version}`),
    kind: fc.constant("Instrumentation"),
    metadata,
  };
  const [spec, status] = [valuesOf(properties.spec), valuesOf(properties.status)].map((values) =>
    fc.option(values, { nil: undefined, freq: 20 }),
  );
  return fc.record({ ...identity, spec, status }).map(plain);
}

export function deepFreeze(value) {
  if (typeof value === "object" && value !== null)
    for (const member of Object.values(Object.freeze(value))) deepFreeze(member);
  return value;
}

/** Text that some YAML reader takes for something else if it is written carelessly. */
export const AWKWARD_SCALARS = [
  ..."on OFF y N yes ~ null 0755 089 0o17 0X1F 0b1 1_000 1_0.5 +1 1e3 .5 1. 1.10 .inf 12:30:45 2026-12-20 << = - ? a:b #a *a".split(
    " ",
  ),
  ...[
    "",
    " a",
    "a ",
    "a: b",
    "a #b",
    "a\nb",
    " a\nb\n\n",
    "\n",
    "a\tb",
    "a\u0085b",
    "a\u2028b",
    "\ufeffa",
    "\u007f",
    "é😀",
  ],
];
