/** The statements of a conversion function, which has `source`, `target`, `saved` and `kept` in scope. */
import type { ApiVersion } from "../../model/api.js";
import { type ConversionMap, isInside } from "../../model/conversion-map.js";
import { mirroredBlocks, otherVersion, recordedBlocks, rivalry } from "../../model/conversion-plan.js";
import { pascalCase } from "../../model/names.js";

/** A path's parent, which is `""` at the top, and its last name. */
export function splitPath(path: string): [string, string] {
  const dot = path.lastIndexOf(".");
  return [path.slice(0, Math.max(dot, 0)), path.slice(dot + 1)];
}

/** An expression that gives a block of the target, and creates it if it is missing. */
export function block(version: ApiVersion, path: string): string {
  return path === "" ? "target" : `${version}${pascalCase(path.replace(/^spec\./, ""))}(target)`;
}

const read = (object: string, path: string): string => `${object}.${path.replaceAll(".", "?.")}`;
const field = (version: ApiVersion, path: string): string =>
  `${block(version, splitPath(path)[0])}.${splitPath(path)[1]}`;
const record = (path: string): string => `recordEmpty(kept, ${JSON.stringify(path)});`;
const wasEmpty = (path: string): string => `saved?.empty?.includes(${JSON.stringify(path)})`;

function when(conditions: string[], ...body: string[]): string {
  const test = conditions.join(" && ");
  const head = test.length < 105 ? `if (${test})` : `if (\n  ${conditions.join(" &&\n  ")}\n)`;
  if (body.length === 1 && `${head} ${body[0]}`.length < 118) return `${head} ${body[0]}`;
  return `${head} {\n  ${body.join("\n  ")}\n}`;
}

/** One paragraph of code for each stage. */
export function conversionSteps(map: ConversionMap, to: ApiVersion): string[] {
  const from = otherVersion(to);
  const stages: [string, string[]][] = [
    ["Fields that both versions have.", moves(map, to)],
    ["Blocks that stand for each other.", pairedBlocks(map, to)],
    [`What an earlier conversion saved, unless an edit through ${from} has overtaken it.`, restores(map, to)],
    [`What ${to} lacks.`, keeps(map, from)],
    [`Empty blocks that ${to} cannot show.`, emptyBlocks(map, from)],
    [
      "Go clients write empty blocks unasked. Those must not set both of two fields that exclude each other.",
      rivals(map, to),
    ],
  ];
  return stages.filter(([, lines]) => lines.length > 0).map(([title, lines]) => [`// ${title}`, ...lines].join("\n"));
}

function moves(map: ConversionMap, to: ApiVersion): string[] {
  const from = otherVersion(to);
  return map.moves.map((move) =>
    move.onlyTrue
      ? when([`${read("source", move[from])} === true`], `${field(to, move[to])} = true;`)
      : when([`${read("source", move[from])} !== undefined`], `${field(to, move[to])} = source.${move[from]};`),
  );
}

function pairedBlocks(map: ConversionMap, to: ApiVersion): string[] {
  const mirrored = mirroredBlocks(map);
  return map.blocks.map((pair) => {
    const source = read("source", pair[otherVersion(to)]);
    return when([mirrored.includes(pair) ? source : `isEmpty(${source})`], `${block(to, pair[to])};`);
  });
}

function restores(map: ConversionMap, to: ApiVersion): string[] {
  const fields = map[to].kept.map(({ key, path, written, yieldsTo }) => {
    const conditions = [`saved?.${key} !== undefined`];
    // Deleting a block deletes what was saved for it. The whole spec is exempt: clients drop it when it is empty.
    // A null is no deletion: server-side apply leaves one for a block whose last field it has pruned.
    const home = mirroredBlocks(map).find((pair) => pair[to].includes(".") && isInside(path, pair[to]));
    if (home && written) conditions.push(`${read("source", home[otherVersion(to)])} !== undefined`);
    if (yieldsTo)
      conditions.push(
        `(!hasContent(${read("source", yieldsTo)}) || saved.conflicting?.includes(${JSON.stringify(key)}))`,
      );
    const mapped = map.moves.some((move) => move[to] === path);
    return when(conditions, `${field(to, path)} ${mapped ? "??=" : "="} saved.${key};`);
  });
  return [...fields, ...recordedBlocks(map, to).map((path) => when([wasEmpty(path)], `${block(to, path)};`))];
}

function keeps(map: ConversionMap, from: ApiVersion): string[] {
  const written = map[from].kept.filter((kept) => kept.written);
  const conflicts = written.flatMap(({ key, yieldsTo }) =>
    yieldsTo
      ? when(
          [`kept.${key} !== undefined`, `hasContent(${read("source", yieldsTo)})`],
          `recordConflict(kept, ${JSON.stringify(key)});`,
        )
      : [],
  );
  const fields = written.map(({ key, path }) =>
    map.moves.some((move) => move.onlyTrue && move[from] === path)
      ? when([`${read("source", path)} === false`], `kept.${key} = false;`)
      : when([`${read("source", path)} !== undefined`], `kept.${key} = source.${path};`),
  );
  return [...fields, ...conflicts];
}

function emptyBlocks(map: ConversionMap, from: ApiVersion): string[] {
  const to = otherVersion(from);
  const own = rivalry(map, from);
  const paths = recordedBlocks(map, from).filter((path) => !rivalry(map, to)?.feeders.includes(path));
  return paths.flatMap((path) => {
    const source = read("source", path);
    const pair = map.blocks.find((candidate) => candidate[from] === path);
    const plain = when(
      [`isEmpty(${source})`, ...(pair ? [`!isEmpty(${read("target", pair[to])})`] : [])],
      record(path),
    );
    if (own?.block !== path) return [plain];
    return [plain, `else ${when([read("source", own.rival), `holdsOnlyEmptyBlocks(${source})`], record(path))}`];
  });
}

function rivals(map: ConversionMap, to: ApiVersion): string[] {
  const rule = rivalry(map, to);
  if (!rule) return [];
  const conditions = [
    read("target", rule.rival),
    `holdsOnlyEmptyBlocks(${read("target", rule.block)})`,
    `!${wasEmpty(rule.block)}`,
  ];
  const records = rule.feeders.map((path) => when([read("source", path)], record(path)));
  return [when(conditions, ...records, `delete ${field(to, rule.block)};`)];
}
