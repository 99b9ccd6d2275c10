// What earlier releases wrote must open whole. Each folder of fixtures was written by the release that has its format.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { convert } from "../../runtime/index.js";
import { handleConversionReview } from "../../runtime/webhook/index.js";
import { root } from "../support/paths.js";
import { conversionReview } from "../support/webhook.js";

const pairs = JSON.parse(readFileSync(join(root, "test/unit/fixtures/format-1/objects.json"), "utf8"));

test.each(pairs)("format 1: $name", (pair) => {
  for (const [from, to] of [
    ["v1alpha1", "v1beta1"],
    ["v1beta1", "v1alpha1"],
  ]) {
    expect(convert(pair[from], to)).toEqual(pair[to]);
    expect(handleConversionReview(conversionReview(to, [pair[from]])).response.convertedObjects).toEqual([pair[to]]);
  }
});
