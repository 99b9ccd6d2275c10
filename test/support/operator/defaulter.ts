// Stands in for the operator's webhooks for Instrumentations, which know v1alpha1 alone.
import { defaultedRecording } from "./recordings.js";

const isMap = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const isBlank = (value) => (isMap(value) ? Object.values(value).every(isBlank) : value === undefined);

function fill(value, defaults, key) {
  if (value === undefined || value === null || value === "") return defaults;
  if (!isMap(value) || !isMap(defaults) || key === "limits" || key === "requests") return value;
  const filled = Object.entries(defaults).map(([name, member]) => [name, fill(value[name], member, name)]);
  return { ...value, ...Object.fromEntries(filled) };
}

/** Throws where decoding into the operator's Go types would: a map is wanted, and something else is there. */
function checkBlocks(value, defaults, path) {
  if (value === undefined || value === null || !isMap(defaults)) return;
  if (!isMap(value)) throw new Error(`json: cannot unmarshal into Go struct field ${path}`);
  for (const name of Object.keys(defaults)) checkBlocks(value[name], defaults[name], `${path}.${name}`);
}

export function withDefaults(object) {
  const { metadata, spec } = defaultedRecording;
  checkBlocks(object.spec, spec, "spec");
  const filled = fill(object.spec ?? {}, { ...spec, exporter: {} });
  // Go leaves out a false that is no pointer.
  if (filled.defaults.useLabelsForResourceAttributes === false) filled.defaults = {};
  const annotations = { ...object.metadata?.annotations, ...metadata.annotations };
  return { status: {}, ...object, metadata: { ...object.metadata, annotations }, spec: filled };
}

/** Why its validating webhook refuses an object, as far as the tests need it. */
export function refusal({ spec = {} }) {
  const conflict = Object.keys(spec).find(
    (name) => spec[name]?.volumeLimitSize !== undefined && !isBlank(spec[name].volumeClaimTemplate),
  );
  return conflict && `spec.${conflict} has both a claim and a size`;
}
