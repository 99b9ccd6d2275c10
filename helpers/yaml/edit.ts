/** Builds a tree for new data in the form of an old document: its comments, anchors, quoting and key order are kept. */

import { isDeepStrictEqual } from "node:util";
import {
  Alias,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  Pair,
  Scalar,
  visit,
  YAMLMap,
  YAMLSeq,
} from "yaml";
import { isRecord, type Path } from "../data/data.js";
import { type MovesBelow, traceAll } from "../data/moves.js";
import { compareRanks, LAST } from "../data/order.js";
import { dialectsDiffer } from "./dialects.js";
import type { Syntax } from "./document.js";
import { isMergeKey, scalarValue, type TreeNode, type TreePair } from "./tree.js";

/** What the old document has at a path. */
interface Origin {
  node: TreeNode;
  key?: TreePair["key"];
  /** The position among its siblings, for each step of the path. */
  rank: number[];
}

/**
 * The tree for new data, and for each of its nodes the old one that it is made from. `moves` says where values came
 * from, so that their style and their comments follow them.
 */
export function rebuild(
  source: Syntax,
  value: unknown,
  moves: readonly MovesBelow[],
): { root: Node; origins: Map<unknown, Node> } {
  const builder = new Builder(source, moves);
  builder.attachComments();
  const root = builder.build(value, []);
  builder.rescueComments(root);
  // An anchor on the whole document is written before its first key too.
  root.anchor = undefined;
  return { root, origins: builder.origins };
}

class Builder {
  readonly origins = new Map<unknown, Node>();
  readonly #source: Syntax;
  readonly #pathBefore: (path: Path) => Path;
  readonly #hasMovedWhole: boolean;
  /** The anchors written so far, with the data that each now stands for. */
  readonly #anchors = new Map<string, unknown>();
  /** Old nodes whose comments have a place, with the node that took them. */
  readonly #heirs = new Map<unknown, Node>();
  readonly #above = new Set<unknown>();
  readonly #positions = new Map<YAMLMap, Map<TreePair, number>>();

  constructor(source: Syntax, moves: readonly MovesBelow[]) {
    this.#source = source;
    this.#pathBefore = traceAll(moves);
    this.#hasMovedWhole = moves.some(
      (entry) => entry.base.length === 0 && entry.moves.some(({ from }) => from.length === 0),
    );
    // Comments above the first key are outside the content, where they stay.
    const { contents } = source;
    for (const node of [contents, isMap(contents) && contents.items[0]?.key]) if (node) this.#above.add(node);
  }

  /** The parser gives a comment above a block's first key to the block, but it has to follow that key. */
  attachComments(): void {
    visit(this.#source.contents, {
      Pair(_index, { value }) {
        const first = isMap(value) && !value.flow && value.commentBefore ? value.items[0]?.key : undefined;
        if (!isNode(first) || !isMap(value)) return;
        first.commentBefore = [value.commentBefore, first.commentBefore].filter(Boolean).join("\n");
        value.commentBefore = undefined;
      },
    });
  }

  build(value: unknown, path: Path, origin = this.#origin(path)): Node {
    const old = origin?.node ?? null;
    if (isAlias(old) && this.#anchors.has(old.source) && isDeepStrictEqual(this.#anchors.get(old.source), value)) {
      return this.#inherit(new Alias(old.source), old);
    }
    const model = this.#source.tree.resolve(old);
    const node = Array.isArray(value)
      ? this.#list(value, path)
      : isRecord(value)
        ? this.#map(value, path, model)
        : scalarLike(value, model);
    if (isCollection(node))
      node.flow = node.items.length === 0 || (isCollection(model) && model.flow === true && model.items.length > 0);
    // Text that changes keeps its quotes.
    else if (
      typeof value === "string" &&
      !node.type &&
      isScalar(model) &&
      model.type?.startsWith("QUOTE") &&
      !value.includes("\n")
    )
      node.type = model.type;
    if (model?.anchor && !this.#heirs.has(model)) {
      node.anchor = model.anchor;
      this.#anchors.set(model.anchor, value);
    }
    return this.#inherit(this.#inherit(node, model), old);
  }

  /** Gives the comments of what was removed to the nearest block that is still there. */
  rescueComments(root: Node): void {
    visit(this.#source.contents, (_key, node, ancestors) => {
      if (!isNode(node) || this.#heirs.has(node)) return;
      const home =
        ancestors.map((above) => this.#heirs.get(above)).findLast((heir) => isCollection(heir) && !heir.flow) ?? root;
      home.comment =
        [home.comment, !this.#above.has(node) && node.commentBefore, node.comment].filter(Boolean).join("\n") ||
        undefined;
    });
  }

  #inherit<T extends Node>(node: T, old: TreeNode | undefined): T {
    if (!old || this.#heirs.has(old)) return node;
    this.#heirs.set(old, node);
    this.origins.set(node, old);
    node.comment = [node.comment, old.comment].filter(Boolean).join("\n") || undefined;
    if (this.#above.has(old)) return node;
    node.commentBefore = [node.commentBefore, old.commentBefore].filter(Boolean).join("\n") || undefined;
    node.spaceBefore ||= old.spaceBefore;
    return node;
  }

  #origin(path: Path): Origin | undefined {
    const { tree, contents } = this.#source;
    // When the whole document has moved, the new top is not its heir.
    if (path.length === 0 && this.#hasMovedWhole) return undefined;
    const origin: Origin = { node: contents, key: undefined, rank: [] };
    for (const step of this.#pathBefore(path)) {
      const parent = tree.resolve(origin.node);
      const pair = isMap(parent) ? tree.entries(parent).get(String(step)) : undefined;
      const item = !pair && typeof step === "number" && isSeq(parent) ? parent.items[step] : undefined;
      if (!pair && !item) return undefined;
      origin.rank.push(pair ? this.#positionIn(parent as YAMLMap.Parsed, pair) : Number(step));
      origin.node = pair ? pair.value : (item ?? null);
      origin.key = pair?.key;
    }
    return origin;
  }

  #positionIn(map: YAMLMap.Parsed, pair: TreePair): number {
    const positions =
      this.#positions.get(map) ??
      new Map([...this.#source.tree.entries(map).values()].map((each, index) => [each, index]));
    this.#positions.set(map, positions);
    return positions.get(pair) ?? 0;
  }

  /** Where a value stood; for a new block, where the first thing in it stood. */
  #rank(value: unknown, path: Path, origin = this.#origin(path)): number[] | undefined {
    const own = origin?.rank;
    if (own || !isRecord(value)) return own;
    const inner = Object.entries(value).map(([key, member]) => this.#rank(member, [...path, key]));
    return inner.filter((rank) => rank !== undefined).sort(compareRanks)[0];
  }

  #list(items: unknown[], path: Path): YAMLSeq {
    const list = new YAMLSeq();
    list.items = items.map((item, index) => this.build(item, [...path, index]));
    return list;
  }

  #map(record: Record<string, unknown>, path: Path, model: TreeNode): YAMLMap {
    const map = new YAMLMap();
    const { pair: merge, inherited = {}, above } = (isMap(model) && this.#keptMerge(model, record)) || {};
    // For kubectl a merge overrides the keys above it, so it keeps its place among them.
    const below: Pair[] = merge ? [merge] : [];
    const ranked = Object.entries(record).map(([key, member]) => {
      const inner = [...path, key];
      const origin = this.#origin(inner);
      return { key, member, inner, origin, rank: this.#rank(member, inner, origin) ?? LAST };
    });
    // A block that is new as a whole keeps the order of its data.
    if (model) ranked.sort((a, b) => compareRanks(a.rank, b.rank));
    for (const { key, member, inner, origin } of ranked) {
      const oldKey = origin?.key;
      const brought = Object.hasOwn(inherited, key) && isDeepStrictEqual(inherited[key], member);
      if (brought && isMap(model) && !model.items.some((pair) => pair.key === oldKey)) continue;
      const name = this.#inherit(scalarLike(key, oldKey ?? null), oldKey);
      (above?.has(oldKey) ? map.items : below).push(new Pair(name, this.build(member, inner, origin)));
    }
    map.items = map.items.concat(below);
    return map;
  }

  /** The old `<<: *anchor`, with what it brings and the old keys above it, if the map still has every key that it brings. */
  #keptMerge(
    model: YAMLMap.Parsed,
    record: Record<string, unknown>,
  ): { pair: Pair; inherited: Record<string, unknown>; above: Set<unknown> } | undefined {
    const merge = model.items.find(({ key }) => isMergeKey(key));
    const aliases = (isSeq(merge?.value) ? merge.value.items : [merge?.value]).map((node) =>
      isAlias(node) ? node.source : "",
    );
    const sources = aliases.map((name) => this.#anchors.get(name));
    if (!merge || !sources.every(isRecord)) return undefined;
    const inherited = Object.fromEntries(sources.toReversed().flatMap(Object.entries));
    if (!Object.keys(inherited).every((key) => Object.hasOwn(record, key))) return undefined;
    const list = Object.assign(new YAMLSeq(), { flow: true, items: aliases.map((name) => new Alias(name)) });
    const key = Object.assign(new Scalar("<<"), { type: Scalar.PLAIN, source: "<<" });
    const pair = new Pair(
      this.#inherit(key, merge.key),
      this.#inherit(isSeq(merge.value) ? list : new Alias(aliases[0] ?? ""), merge.value),
    );
    return { pair, inherited, above: new Set(model.items.slice(0, model.items.indexOf(merge)).map((one) => one.key)) };
  }
}

/** A scalar in the style of the old one, if it still has the same value and both YAML dialects agree on it. */
function scalarLike(value: unknown, old: TreeNode): Scalar {
  const scalar = new Scalar(value);
  if (!isScalar(old) || !Object.is(scalarValue(old), value)) return scalar;
  if (old.type === Scalar.PLAIN && dialectsDiffer(old.source, old.value)) return scalar;
  const { type, source, format, minFractionDigits } = old;
  return Object.assign(scalar, { type, source, format, minFractionDigits });
}
