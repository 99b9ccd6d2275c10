/** Reads `schemas/extensions.yaml`, and the vendors' schemas that it names. */
import { basename, dirname, isAbsolute, join } from "node:path";
import type { Cursor } from "../../helpers/data/cursor.js";
import { isFile } from "../../helpers/files/files.js";
import type { Extension } from "../model/extensions.js";
import { isTypeName, pascalCase } from "../model/names.js";
import type { Types } from "../model/shape.js";
import { folderTree } from "./open-source.js";
import { SchemaReader } from "./schema-reader.js";
import { Source } from "./source.js";

export function importExtensions(file: Cursor, host: Types): Extension[] {
  const entries = file.only("extensions").get("extensions").items();
  return entries.map((entry) => {
    const schema = entry.only("at", "key", "schema", "type").get("schema");
    const path = isAbsolute(schema.string()) ? schema.string() : join(dirname(file.file), schema.string());
    if (!isFile(path)) schema.fail(`there is no file ${path}`);
    const name =
      entry.get("type").optional()?.string() ?? pascalCase(basename(path).replace(/(?:\.schema)?\.\w+$/, ""));
    if (!isTypeName(name))
      entry.get("type").fail(`${name} cannot be the name of a type; give one that starts with a capital letter`);
    const reader = new SchemaReader(new Source(folderTree(dirname(path)), {}), { name, host });
    return { entry, root: reader.readAll(basename(path)), types: reader.types };
  });
}
