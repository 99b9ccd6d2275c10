/** Finds what else may name an Instrumentation's version or fields, and is not rewritten. */

import { isRecord, listAt, textAt, valueAt } from "../../../helpers/data/data.js";
import { API_VERSIONS } from "../../../runtime/objects/instrumentation.js";
import type { InputFile } from "../../io/input.js";
import type { Carrier, Rewrite } from "./carry.js";
import { below, type Catalog, contentOf, entriesOf, type Spot } from "./catalog.js";

/** Every key and every text, so that a field is found in whichever way its path is written. */
function wordsOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(wordsOf).join(" ");
  return isRecord(value)
    ? Object.entries(value)
        .map(([key, member]) => `${key} ${wordsOf(member)}`)
        .join(" ")
    : String(value);
}

/** The innermost maps at or below a spot that mention an Instrumentation together with what the rewrite changes. */
function mentions(spot: Spot, rewrite: Rewrite): Spot[] {
  const { to, moves, reshapes } = rewrite;
  const words = wordsOf(contentOf(spot));
  const names = [
    ...moves.map(({ from }) => String(from.at(-1))),
    ...API_VERSIONS.filter((version) => to && version !== to),
  ];
  const tokens = words.split(/[^\w]+/);
  const isReshaped = tokens.some((token) => reshapes.test(`spec.${token}`) || reshapes.test(`spec.java.${token}`));
  if (!tokens.includes("Instrumentation") || !(isReshaped || names.some((name) => tokens.includes(name)))) return [];
  const value = contentOf(spot);
  const keys = Array.isArray(value) ? [...value.keys()] : Object.keys(isRecord(value) ? value : {});
  const inner = keys.filter((key) => key !== "target").flatMap((key) => mentions(below(spot, key), rewrite));
  return inner.length > 0 ? inner : [spot];
}

function refuse(spots: readonly Spot[], rewrite: Rewrite, carrier: Carrier): void {
  for (const spot of spots.flatMap((one) => mentions(one, rewrite)))
    carrier.say(
      spot,
      "cannot-migrate",
      "this may name a version or a field of an Instrumentation that changes, and is not rewritten; change it by hand together with the rest, and pass it over with --exclude",
    );
}

/** Transformers, field specifications, schemas and vars. */
export function refuseOtherSettings(catalog: Catalog, kustomization: Spot, rewrite: Rewrite, carrier: Carrier): void {
  const entries = [
    ...["transformers", "configurations", "crds"].flatMap((key) => entriesOf(kustomization, key)),
    below(kustomization, "openapi", "path"),
  ];
  const spots = entries.flatMap((entry) => {
    const name = contentOf(entry);
    const file =
      typeof name === "string" && !name.includes("\n") ? catalog.read(catalog.pathOf(entry, name)) : undefined;
    return file?.documents.map((source) => ({ file, source, base: [] })) ?? [entry];
  });
  // A transformer may keep its patch in a file of its own.
  for (const spot of spots.filter(
    (one) => textAt(contentOf(one), ["target", "kind"]) === "Instrumentation" && textAt(contentOf(one), ["path"]),
  ))
    carrier.say(spot, "cannot-migrate", "a transformer's patch is not rewritten; move it under patches");
  refuse([...spots, ...entriesOf(kustomization, "vars")], rewrite, carrier);
}

/** Flux's Kustomization and Argo CD's Application have patches of their own, for a base that only the cluster knows. */
export function refuseControllerPatches(file: InputFile, rewrite: Rewrite, carrier: Carrier): void {
  for (const source of file.documents.filter(({ value }) =>
    /^(?:kustomize\.toolkit\.fluxcd|argoproj)\.io\//.test(textAt(value, ["apiVersion"]) ?? ""),
  )) {
    const homes = [
      ["spec"],
      ["spec", "source", "kustomize"],
      ...listAt(source.value, ["spec", "sources"]).map((_one, index) => ["spec", "sources", index, "kustomize"]),
    ];
    refuse(
      homes
        .filter((base) => valueAt(source.value, base))
        .flatMap((base) => entriesOf({ file, source, base }, "patches")),
      rewrite,
      carrier,
    );
  }
}
