/** The type of the Java agent's options. It is laxer than the config's own, since the block used to take anything. */

import type { Shape } from "../../model/shape.js";
import { isExperimentalName } from "../../model/walk.js";

export function javaOptionsType(shape: Shape): string {
  switch (shape.type) {
    case "object": {
      const members = Object.entries(shape.properties)
        // A library with no listed option would only be noise.
        .filter(([, inner]) => inner.type !== "object" || Object.keys(inner.properties).length > 0)
        .map(([key, inner]) => {
          const words = [inner.meaning?.replace(/\*\/|\s+/g, " "), isExperimentalName(key) && "@experimental"].filter(
            Boolean,
          );
          const docs = words.length > 0 ? `/** ${words.join(" ")} */\n` : "";
          return `${docs}${JSON.stringify(key)}?: ${javaOptionsType(inner)} | null;`;
        });
      return `{\n${[...members, "[key: string]: unknown;"].join("\n").replace(/^/gm, "  ")}\n}`;
    }
    case "array":
      return `readonly ${javaOptionsType(shape.items)}[]`;
    case "string":
      return "string";
    case "boolean":
    case "integer":
    case "number":
      // Any text, since a reference in a variable has no narrower type.
      return `${shape.type === "boolean" ? "boolean" : "number"} | string`;
    default:
      return "unknown";
  }
}
