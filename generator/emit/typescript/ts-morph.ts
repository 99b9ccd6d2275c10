import { createRequire } from "node:module";

// `import` would have Node scan this large CommonJS package for its exports first, a tenth of a second on every run.
const tsMorph = createRequire(import.meta.url)("ts-morph") as typeof import("ts-morph");

export const { IndentationText, NewLineKind, Project, StructureKind } = tsMorph;
export const ts: typeof tsMorph.ts = tsMorph.ts;
export const Node: typeof tsMorph.Node = tsMorph.Node;
