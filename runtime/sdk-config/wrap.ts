import type { DeclarativeConfig } from "../../generated/config.js";
import type { ObjectMeta, V1beta1Instrumentation } from "../../generated/instrumentation.js";
import { isChoice, mapLeaves, rootField } from "./fields.js";

/** A config as a v1beta1 object. A component written as null becomes `{}`, which survives `kubectl apply`. */
export function wrapConfig(config: DeclarativeConfig, metadata: ObjectMeta): V1beta1Instrumentation {
  const declarativeConfig = mapLeaves(rootField(config), ({ value, shape, parent }) => {
    const needsSettings = Object.values(shape.properties ?? {}).some((property) => property.required);
    return value === null && parent && isChoice(parent.shape) && !needsSettings ? {} : value;
  }) as DeclarativeConfig;
  return { apiVersion: "opentelemetry.io/v1beta1", kind: "Instrumentation", metadata, spec: { declarativeConfig } };
}
