/** Upstream states defaults only in prose. This takes the value from there when it is one that the field accepts. */
import type { Json, Shape, Types } from "../model/shape.js";
import { isChoice, mapChildren, type Resolved, resolve } from "../model/walk.js";

const STATED = /^If omitted\b[^,]*, (\S+|\[.*\]) is used\.$/m;

export function withStatedDefaults(shape: Shape, types: Types): Shape {
  return mapChildren(shape, (property) => {
    const stated = STATED.exec(property.description ?? "")?.[1];
    const value = stated === undefined ? undefined : readValue(stated, resolve(property, types));
    return value === undefined ? property : { ...property, default: property.default ?? value };
  });
}

function readValue(text: string, shape: Resolved): Json | undefined {
  switch (shape.type) {
    case "string":
      return shape.enum ? shape.enum.find((value) => value === text.toLowerCase()) : text;
    case "integer":
    case "number":
      return Number.isFinite(Number(text)) ? Number(text) : undefined;
    case "boolean":
      return text === "true" || text === "false" ? text === "true" : undefined;
    case "array":
      return /^\[\d+(, \d+)*\]$/.test(text) ? text.slice(1, -1).split(",").map(Number) : undefined;
    case "object":
      return isChoice(shape) && Object.hasOwn(shape.properties, text) ? { [text]: {} } : undefined;
    default:
      return undefined;
  }
}
