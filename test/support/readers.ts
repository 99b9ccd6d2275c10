import assert from "node:assert";
import { parseFully } from "../../helpers/yaml/full.js";
import { plainDocuments } from "../../helpers/yaml/plain-documents.js";
import { parseDocuments } from "../../helpers/yaml/read.js";

const pathsIn = (value, path = []) => [
  path,
  ...(value && typeof value === "object" ? Object.keys(value) : []).flatMap((key) =>
    pathsIn(value[key], [...path, Array.isArray(value) ? Number(key) : key]),
  ),
];

const everything = ({ value, locate, literalAt, ambiguousIn }) => [
  value,
  pathsIn(value).map((path) => [path, locate(path), locate([...path, "missing"]), literalAt(path), ambiguousIn(path)]),
];

/** A stream that is read document by document must give the data and the positions that the full reader gives. */
export function streamReadsAlike(text) {
  assert.deepStrictEqual(parseDocuments(text, "f").map(everything), parseFully(text, "f").map(everything));
}

/** Returns whether the fast reader takes a text. If it does, its data and all of its positions must be the full reader's. */
export function readsAlike(text) {
  const plain = plainDocuments(text, "f");
  if (plain) assert.deepStrictEqual(plain.map(everything), parseFully(text, "f").map(everything));
  return plain !== undefined;
}
