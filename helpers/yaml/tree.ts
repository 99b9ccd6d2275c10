/** The meaning of a YAML syntax tree: aliases, merge keys and plain data, within the limits. */

import {
  type Alias,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Pair,
  type ParsedNode,
  type Scalar,
  type YAMLMap,
} from "yaml";
import { isSameData, setOwn } from "../data/data.js";
import { LIMITS, TOO_DEEP } from "../limits/limits.js";
import { dialectsDiffer } from "./dialects.js";
import type { Ambiguous } from "./plain.js";
import { exactly } from "./plain-scalars.js";

export type TreeNode = ParsedNode | null;
export type TreePair = Pair<ParsedNode, TreeNode>;

export function isMergeKey(key: unknown): boolean {
  return isScalar(key) && key.type === "PLAIN" && key.source === "<<";
}

export function scalarValue({ value, source }: Scalar): unknown {
  if (typeof value === "bigint") return exactly(value);
  return value instanceof Date || typeof value === "symbol" ? source : value;
}

export class YamlTree {
  /** What kubectl reads as something else, in document order. */
  readonly ambiguous: Ambiguous[] = [];
  readonly #root: TreeNode;
  readonly #fail: (node: ParsedNode, reason: string) => never;
  readonly #anchors = new Map<string, ParsedNode>();
  readonly #targets = new Map<Alias, ParsedNode>();
  readonly #entries = new Map<YAMLMap, Map<string, TreePair>>();
  #aliased = 0;

  /** A tree that `isPlain` has neither aliases nor mistakes, so its maps are indexed only when they are asked for. */
  constructor(root: TreeNode, fail: (node: ParsedNode, reason: string) => never, isPlain = false) {
    this.#fail = fail;
    if (!isPlain) this.#link(root);
    this.ambiguous.sort((a, b) => a.offset - b.offset);
    this.#root = root;
  }

  /** The tree as plain data. */
  read(): unknown {
    return this.#read(this.#root, 0, undefined);
  }

  /** The node that an alias stands for; any other node itself. */
  resolve(node: TreeNode): TreeNode {
    return isAlias(node) ? (this.#targets.get(node) ?? null) : node;
  }

  /** The entries of a map in the order in which they are written, merged ones included. */
  entries(map: YAMLMap.Parsed): ReadonlyMap<string, TreePair> {
    let entries = this.#entries.get(map);
    if (!entries) {
      entries = this.#index(map);
      this.#entries.set(map, entries);
    }
    return entries;
  }

  /** Ties aliases to anchors and indexes maps, in one pass in document order. */
  #link(node: TreeNode): void {
    if (node === null) return;
    if (node.anchor) this.#anchors.delete(node.anchor);
    if (isScalar(node)) {
      if (node.type === "PLAIN" && !node.tag && dialectsDiffer(node.source, node.value))
        this.ambiguous.push({ source: node.source, value: scalarValue(node), offset: node.range[0] });
    } else if (isMap(node)) {
      for (const { key, value } of node.items) {
        this.#link(key);
        this.#link(value);
      }
      this.#entries.set(node, this.#index(node));
    } else if (isSeq(node)) {
      for (const item of node.items) this.#link(item);
    } else {
      const target = this.#anchors.get(node.source);
      this.#targets.set(node, target ?? this.#fail(node, `no anchor &${node.source} is complete before this alias`));
    }
    if (node.anchor) this.#anchors.set(node.anchor, node);
  }

  #index(map: YAMLMap.Parsed): Map<string, TreePair> {
    const entries = new Map<string, TreePair>();
    const written = new Set<string>();
    for (const pair of map.items) {
      if (isMergeKey(pair.key)) {
        const merged = this.#merged(pair);
        // Of several maps, the first one that has a key gives it.
        const brought = new Map(merged.toReversed());
        const read = (one: TreePair | undefined): unknown => this.#read(one?.value ?? null, 0, pair.key);
        const overrides = [...entries.keys()].filter(
          (name) => brought.has(name) && !isSameData(read(entries.get(name)), read(brought.get(name))),
        );
        if (overrides.length > 0)
          this.ambiguous.push({ source: "<<", value: "<<", offset: pair.key.range[0], overrides });
        for (const [name, one] of merged) if (!entries.has(name)) entries.set(name, one);
        continue;
      }
      const key = this.resolve(pair.key);
      if (!isScalar(key)) return this.#fail(pair.key ?? map, "a key must be text, not a map or a list");
      const name = typeof key.value === "string" ? key.value : key.source;
      if (written.has(name)) this.#fail(pair.key, `duplicate key ${JSON.stringify(name)}`);
      written.add(name);
      entries.set(name, pair);
    }
    return entries;
  }

  #merged({ key, value }: TreePair): [string, TreePair][] {
    const target = this.resolve(value);
    const sources = isSeq(target) ? target.items.map((item) => this.resolve(item)) : [target];
    return sources.flatMap((source) => {
      if (!isMap(source)) return this.#fail(key, "<< can merge only maps");
      this.#countAliased(key, this.entries(source).size);
      return [...this.entries(source)];
    });
  }

  #countAliased(at: ParsedNode, count: number): void {
    this.#aliased += count;
    if (this.#aliased > LIMITS.aliasedValues)
      this.#fail(at, `aliases expand past the limit of ${LIMITS.aliasedValues} values`);
  }

  /** `via` is the alias or merge that is being expanded, if any. */
  #read(node: TreeNode, depth: number, via: ParsedNode | undefined): unknown {
    if (isAlias(node)) return this.#read(this.resolve(node), depth, via ?? node);
    if (via) this.#countAliased(via, isScalar(node) ? 1 + (node.source.length >> 6) : 1);
    if (node === null) return null;
    if (isScalar(node)) return scalarValue(node);
    if (depth >= LIMITS.nesting) this.#fail(via ?? node, TOO_DEEP);
    if (isSeq(node)) return node.items.map((item) => this.#read(item, depth + 1, via));
    const record: Record<string, unknown> = {};
    for (const [name, pair] of this.entries(node)) {
      const merged = (pair.key.range?.[0] ?? Infinity) < node.range[0];
      const value = this.#read(pair.value, depth + 1, via ?? (merged ? node : undefined));
      setOwn(record, name, value);
    }
    return record;
  }
}
