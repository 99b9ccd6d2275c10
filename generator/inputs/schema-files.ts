/** Opens the files that are written by hand in `schemas/`. */
import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { Cursor } from "../../helpers/data/cursor.js";
import { readTextFile } from "../../helpers/files/files.js";
import { packagePath } from "../../helpers/files/package-path.js";
import { parseDocuments, parseOneDocument } from "../../helpers/yaml/read.js";
import type { SchemaFiles } from "../model/layers.js";

/** The shipped files, under those of `root` if that is another folder. */
export function schemaFiles(root = packagePath()): SchemaFiles {
  const opened = new Map<string, ReturnType<SchemaFiles["layers"]>>();
  const open = (name: string): ReturnType<SchemaFiles["layers"]> => {
    const [shipped, own] = [packagePath(`schemas/${name}`), join(root, "schemas", name)];
    const base = Cursor.of(parseOneDocument(readTextFile(shipped), shipped));
    const text = existsSync(own) && resolve(own) !== resolve(shipped) ? readTextFile(own) : "";
    // A file of comments alone overrides nothing.
    return parseDocuments(text, own).length === 0 ? [base] : [base, Cursor.of(parseOneDocument(text, own))];
  };
  return {
    layers(name) {
      const layers = opened.get(name) ?? open(name);
      opened.set(name, layers);
      return layers;
    },
  };
}

/** The files in the `schemas/` folder of `root` that look like an override under a wrong name, with the right one. */
export function misnamedOverrides(root: string): [path: string, meant: string][] {
  const stem = (name: string): string => name.toLowerCase().replace(/s?\.ya?ml$/, "");
  const shipped = readdirSync(packagePath("schemas")).filter((name) => name.endsWith(".yaml"));
  const present = existsSync(join(root, "schemas")) ? readdirSync(join(root, "schemas")) : [];
  return present.flatMap((name) => {
    const meant = shipped.find((other) => other !== name && stem(other) === stem(name));
    return meant ? [[join(root, "schemas", name), meant]] : [];
  });
}
