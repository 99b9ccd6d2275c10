import { posix } from "node:path";
import { Cursor } from "../../helpers/data/cursor.js";
import { own, parsePointer } from "../../helpers/data/data.js";
import { parseJsonFile } from "../../helpers/files/json-file.js";
import { parseOneDocument } from "../../helpers/yaml/read.js";
import { isTypeName, pascalCase } from "../model/names.js";
import { readShape } from "../model/read-shape.js";
import { allowOnly, type Dialect, readAnnotations } from "../model/schema-dialect.js";
import type { Shape, Types } from "../model/shape.js";
import { ref } from "../model/walk.js";
import type { Source } from "./source.js";

/** For a schema that is added to the configuration's. */
export interface Guest {
  /** The name of its root type, with which the names of its other types start. */
  name: string;
  /** The configuration's types, to which it may refer. */
  host: Types;
}

const HOST_FILE = /(?:^|\/)opentelemetry_configuration\.json$/;

/** Follows references across files, and gives every object with properties a name. */
export class SchemaReader {
  readonly types: Types = {};
  readonly #source: Source;
  readonly #guest: Guest | undefined;
  readonly #files = new Map<string, Cursor>();
  /** `file#path` to type name. */
  readonly #names = new Map<string, string>();
  readonly #aliases = new Set<string>();
  readonly #taken = new Set<string>();
  readonly #pending: { name: string; file: string; node: Cursor }[] = [];

  constructor(source: Source, guest?: Guest) {
    this.#guest = guest;
    this.#source = source;
  }

  /** Reads a root file and all that it defines or refers to. Returns the root type's name. */
  readAll(rootFile: string): string {
    const rootNode = this.#open(rootFile);
    if (!this.#guest && !rootNode.get("properties").present)
      rootNode.fail("expected a JSON Schema of an object with properties");
    const root = this.#declare(rootFile, rootNode, this.#guest?.name);
    // Reading a type can open more files and declare more types; both loops see what is added.
    for (const [file, document] of this.#files) {
      for (const [, node] of this.#guest ? [] : document.get("$defs").entries()) this.#declare(file, node);
      for (const { name, file, node } of this.#pending) this.types[name] = readShape(node, this.#dialect(file, name));
      this.#pending.length = 0;
    }
    return root;
  }

  #open(file: string): Cursor {
    const known = this.#files.get(file);
    if (known) return known;
    const label = this.#source.label(file);
    const text = this.#source.read(file);
    const root = /\.ya?ml$/.test(file)
      ? Cursor.of(parseOneDocument(text, label))
      : new Cursor(parseJsonFile(text, label), { file: label });
    this.#files.set(file, root);
    return root;
  }

  #declare(file: string, node: Cursor, givenName?: string): string {
    const key = `${file}#${JSON.stringify(node.path)}`;
    const known = this.#names.get(key);
    if (known) return known;
    const ownName = node.path.at(-1) ?? node.get("title").optional()?.string() ?? posix.parse(file).name;
    const name = givenName ?? (this.#guest?.name ?? "") + pascalCase(String(ownName));
    if (node.get("$ref").present) return this.#alias(key, file, node, name);
    if (!isTypeName(name)) node.fail(`"${ownName}" cannot be the name of a type`);
    if (this.#taken.has(name)) node.fail(`a second type is named ${name}`);
    this.#taken.add(name);
    this.#names.set(key, name);
    this.#pending.push({ name, file, node });
    return name;
  }

  /** A definition that is only a reference is the type it points to. It lends its name to a file that has none yet. */
  #alias(key: string, file: string, node: Cursor, name: string): string {
    if (this.#aliases.has(key)) node.fail("this reference leads back to itself");
    this.#aliases.add(key);
    allowOnly(node, this.#dialect(file, name), ["$ref"]);
    const target = this.#follow(file, node.get("$ref"), name);
    this.#names.set(key, target);
    return target;
  }

  #dialect(file: string, owner: string): Dialect {
    const dialect: Dialect = {
      ignored: ["$schema", "$id", "$defs", "definitions"],
      ignoresExtensions: true,
      carried: [],
      child: (node, key): Shape => {
        if (node.value === true) return readShape(node, dialect);
        const name = owner + pascalCase(key ?? (node.path.at(-1) === "items" ? "item" : "value"));
        if (node.get("$ref").present) {
          allowOnly(node, dialect, ["$ref"]);
          return { ...ref(this.#follow(file, node.get("$ref"))), ...readAnnotations(node, dialect) };
        }
        if (node.get("properties").present) return ref(this.#declare(file, node, name));
        return readShape(node, this.#dialect(file, name));
      },
    };
    return dialect;
  }

  #follow(from: string, reference: Cursor, fileName?: string): string {
    const [path = "", pointer = ""] = reference.string().split("#");
    if (this.#guest && HOST_FILE.test(path)) {
      const name = pascalCase(/^\/\$defs\/([^/]+)$/.exec(pointer)?.[1] ?? "");
      return own(this.#guest.host, name) ? name : reference.fail(`the configuration schema has no type at #${pointer}`);
    }
    const file = path === "" ? from : posix.join(posix.dirname(from), path);
    if (path.includes(":") || file.startsWith("..") || !this.#source.has(file)) {
      reference.fail(`${path} is not a file of this source`);
    }
    const node = parsePointer(pointer).reduce((parent, key) => parent.get(key), this.#open(file));
    if (!node.present) reference.fail(`${reference.string()} does not exist`);
    if (!/^(\/(\$defs|definitions)\/[^/]+)?$/.test(pointer))
      reference.fail("expected a reference to a file or to one of its $defs");
    return this.#declare(file, node, pointer === "" || fileName === this.#guest?.name ? fileName : undefined);
  }
}
