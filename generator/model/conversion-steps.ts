/** One direction of the conversion map as a list of steps, which each language's emitter spells in its own way. */

import type { ApiVersion } from "./api.js";
import { type ConversionMap, isInside } from "./conversion-map.js";
import { mirroredBlocks, otherVersion, recordedBlocks, rivalry } from "./conversion-plan.js";

/** Paths have dots. One that does not apply is empty. The members are in the order of the Go method's arguments. */
export type Step =
  | { step: "move" | "moveIfTrue"; from: string; to: string }
  | { step: "pair"; from: string; to: string; isMirrored: boolean }
  | { step: "restore"; key: string; path: string; home: string; yieldsTo: string; isMapped: boolean }
  | { step: "restoreEmpty"; path: string }
  | { step: "keep"; key: string; path: string; onlyFalse: boolean }
  | { step: "keepConflict"; key: string; yieldsTo: string }
  | { step: "keepEmpty"; path: string; counterpart: string; rival: string }
  | { step: "giveWay"; path: string; rival: string; feeders: string[] };

/** The stages that have something to do, each with a sentence that says what. */
export function conversionStages(map: ConversionMap, to: ApiVersion): [title: string, steps: Step[]][] {
  const from = otherVersion(to);
  const [mirrored, written] = [mirroredBlocks(map), map[from].kept.filter((kept) => kept.written)];
  const [ownRivalry, newRivalry] = [rivalry(map, from), rivalry(map, to)];

  const restores = map[to].kept.map(({ key, path, written: isWritten, yieldsTo = "" }): Step => {
    // Deleting a block deletes what was saved for it. The whole spec is exempt: clients drop it when it is empty.
    // A null is no deletion: server-side apply leaves one for a block whose last field it has pruned.
    const home =
      (isWritten && mirrored.find((pair) => pair[to].includes(".") && isInside(path, pair[to]))?.[from]) || "";
    return { step: "restore", key, path, home, yieldsTo, isMapped: map.moves.some((move) => move[to] === path) };
  });
  const keeps = written.map(
    ({ key, path }): Step => ({
      step: "keep",
      key,
      path,
      onlyFalse: map.moves.some((move) => move.onlyTrue && move[from] === path),
    }),
  );
  const conflicts = written.flatMap(({ key, yieldsTo }): Step[] =>
    yieldsTo ? [{ step: "keepConflict", key, yieldsTo }] : [],
  );
  const empties = recordedBlocks(map, from)
    .filter((path) => !newRivalry?.feeders.includes(path))
    .map(
      (path): Step => ({
        step: "keepEmpty",
        path,
        counterpart: map.blocks.find((pair) => pair[from] === path)?.[to] ?? "",
        rival: ownRivalry?.block === path ? ownRivalry.rival : "",
      }),
    );

  const stages: [string, Step[]][] = [
    [
      "Fields that both versions have.",
      map.moves.map((move) => ({ step: move.onlyTrue ? "moveIfTrue" : "move", from: move[from], to: move[to] })),
    ],
    [
      "Blocks that stand for each other.",
      map.blocks.map((pair) => ({ step: "pair", from: pair[from], to: pair[to], isMirrored: mirrored.includes(pair) })),
    ],
    [
      `What an earlier conversion saved, unless an edit through ${from} has overtaken it.`,
      [...restores, ...recordedBlocks(map, to).map((path): Step => ({ step: "restoreEmpty", path }))],
    ],
    [`What ${to} lacks.`, [...keeps, ...conflicts]],
    [`Empty blocks that ${to} cannot show.`, empties],
    [
      "Go clients write empty blocks unasked. Those must not set both of two fields that exclude each other.",
      newRivalry
        ? [{ step: "giveWay", path: newRivalry.block, rival: newRivalry.rival, feeders: newRivalry.feeders }]
        : [],
    ],
  ];
  return stages.filter(([, steps]) => steps.length > 0);
}
