/** The blocks of a config that only the Java agent defines, as its source reads them. Upstream has no list of these. */

import type { Shape } from "../../generated/shapes.js";
import { isRecord, valueAt } from "../../helpers/data/data.js";
import type { Field } from "../sdk-config/fields.js";
import { childField } from "../sdk-config/fields.js";

const TEXTS: Shape = { type: "array", items: { type: "string" } };
const SWITCH: Shape = { type: "boolean" };

const ROUTING = "rule_based_routing";

export const ROUTING_SHAPE: Shape = {
  type: "object",
  properties: {
    fallback_sampler: { type: "ref", name: "Sampler", required: true },
    span_kind: { type: "string", enum: ["SERVER", "CLIENT", "INTERNAL", "PRODUCER", "CONSUMER"] },
    rules: {
      type: "array",
      required: true,
      minItems: 1,
      items: {
        type: "object",
        properties: {
          action: { type: "string", enum: ["DROP", "RECORD_AND_SAMPLE"], required: true },
          attribute: { type: "string", required: true },
          pattern: { type: "string", required: true },
        },
      },
    },
  },
};

export const DISTRIBUTION_SHAPE: Shape = {
  type: "object",
  properties: {
    javaagent: {
      type: "object",
      properties: {
        instrumentation: { type: "object", properties: { default_enabled: SWITCH, enabled: TEXTS, disabled: TEXTS } },
        exclude_classes: TEXTS,
        exclude_class_loaders: TEXTS,
        thread_details_enabled: SWITCH,
        "indy/development": SWITCH,
        "force_synchronous_agent_listeners/development": SWITCH,
      },
    },
  },
};

export const isRouting = ({ parent, path, shape }: Field): boolean =>
  path.at(-1) === ROUTING && parent?.declared.name === "Sampler" && !shape.properties?.rules;

/** What a plugin holds that is a part of the schema again. */
export function builtInPartsOf(plugin: Field): Field[] {
  const hasFallback = isRouting(plugin) && isRecord(valueAt(plugin.value, ["fallback_sampler"]));
  return hasFallback ? [childField({ ...plugin, shape: ROUTING_SHAPE }, "fallback_sampler")] : [];
}
