/** The one normalised form of a schema, for the SDK configuration and for both Instrumentation versions. */

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

interface Common {
  /** `null` is a valid value. */
  nullable?: true;
  /** The value that applies when the field is left out. */
  default?: Json;
  deprecated?: true;
  /** Prose written in `schemas/`, or upstream's own when the user asks for it. Never stored with the facts. */
  description?: string;
  /** What `schemas/descriptions.yaml` says that it does. */
  meaning?: string;
  /** The same for the values of an enum. */
  valueMeanings?: Record<string, string>;
  unit?: "milliseconds";
  /** `format` and the `x-kubernetes-*` keywords of a CRD schema, carried over as they are. */
  kubernetes?: Record<string, Json>;
}

export interface RefShape extends Common {
  type: "ref";
  name: string;
}

export interface StringShape extends Common {
  type: "string";
  enum?: string[];
  pattern?: string;
  /** A JSON Schema `format`. One that is checked has become the `pattern`. */
  format?: string;
  minLength?: number;
  maxLength?: number;
}

export interface NumberShape extends Common {
  type: "integer" | "number";
  /** The only values that it takes. */
  values?: number[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
}

/** `any` takes every value. */
export interface PlainShape extends Common {
  type: "boolean" | "any";
  /** The only value that a boolean takes. */
  values?: boolean[];
}

/** A Kubernetes quantity or port. */
export interface IntOrStringShape extends Common {
  type: "intOrString";
  pattern?: string;
}

export interface ArrayShape extends Common {
  type: "array";
  items: Shape;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: true;
}

export interface ObjectShape extends Common {
  type: "object";
  properties: Record<string, Property>;
  /** The shape of every other key's value. Without it the object is closed. */
  additional?: Shape;
  minProperties?: number;
  maxProperties?: number;
  /** At most one of these properties may be set. */
  exclusive?: string[];
  /** Every property of at least one of these groups must be set. */
  someOf?: string[][];
  /** It was a plain map before a vendor gave some keys a type, so code may still use any key. */
  isMap?: true;
}

/** Takes what any of its options takes. */
export interface UnionShape extends Common {
  type: "union";
  options: Shape[];
}

export type Shape =
  RefShape | StringShape | NumberShape | PlainShape | IntOrStringShape | ArrayShape | ObjectShape | UnionShape;

export type Property = Shape & { required?: true };

/** Named types; a `ref` names one of them. */
export type Types = Record<string, Shape>;
