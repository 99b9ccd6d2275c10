/** The statements of a conversion function, which has `source`, `target`, `saved` and `kept` in scope. */

import type { ApiVersion } from "../../model/api.js";
import type { ConversionMap } from "../../model/conversion-map.js";
import { conversionStages, type Step } from "../../model/conversion-steps.js";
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
  return conversionStages(map, to).map(([title, steps]) =>
    [`// ${title}`, ...steps.map((step) => statement(step, to))].join("\n"),
  );
}

function statement(one: Step, to: ApiVersion): string {
  const source = (path: string): string => read("source", path);
  switch (one.step) {
    case "move":
      return when([`${source(one.from)} !== undefined`], `${field(to, one.to)} = source.${one.from};`);
    case "moveIfTrue":
      return when([`${source(one.from)} === true`], `${field(to, one.to)} = true;`);
    case "pair":
      return when([one.isMirrored ? source(one.from) : `isEmpty(${source(one.from)})`], `${block(to, one.to)};`);
    case "restore": {
      const conditions = [
        `saved?.${one.key} !== undefined`,
        one.home && `${source(one.home)} !== undefined`,
        one.yieldsTo &&
          `(!hasContent(${source(one.yieldsTo)}) || saved.conflicting?.includes(${JSON.stringify(one.key)}))`,
      ];
      return when(conditions.filter(Boolean), `${field(to, one.path)} ${one.isMapped ? "??=" : "="} saved.${one.key};`);
    }
    case "restoreEmpty":
      return when([wasEmpty(one.path)], `${block(to, one.path)};`);
    case "keep":
      return one.onlyFalse
        ? when([`${source(one.path)} === false`], `kept.${one.key} = false;`)
        : when([`${source(one.path)} !== undefined`], `kept.${one.key} = source.${one.path};`);
    case "keepConflict":
      return when(
        [`kept.${one.key} !== undefined`, `hasContent(${source(one.yieldsTo)})`],
        `recordConflict(kept, ${JSON.stringify(one.key)});`,
      );
    case "keepEmpty": {
      const unshown = one.counterpart ? [`!isEmpty(${read("target", one.counterpart)})`] : [];
      const plain = when([`isEmpty(${source(one.path)})`, ...unshown], record(one.path));
      return one.rival
        ? `${plain}\nelse ${when([source(one.rival), `holdsOnlyEmptyBlocks(${source(one.path)})`], record(one.path))}`
        : plain;
    }
    case "giveWay":
      return when(
        [read("target", one.rival), `holdsOnlyEmptyBlocks(${read("target", one.path)})`, `!${wasEmpty(one.path)}`],
        ...one.feeders.map((path) => when([source(path)], record(path))),
        `delete ${field(to, one.path)};`,
      );
  }
}
