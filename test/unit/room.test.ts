import { expect, test } from "vitest";
import { fitCrd } from "../../generator/emit/crd/channels.js";
import { pinnedModel } from "../support/schemas.js";

const model = pinnedModel();

function within(maxBytes, keepProse = false) {
  const settings = { ...model.settings, channels: { standard: { depth: 3, maxBytes } } };
  return fitCrd({ ...model, settings }, "standard", settings.webhook, keepProse);
}
const checksOf = ({ schema }) => JSON.stringify(schema).replace(/"description":"(?:[^"\\]|\\.)*",/g, "");
const textsOf = ({ schema }) => new Set(JSON.stringify(schema).match(/"description":"(?:[^"\\]|\\.)*"/g));
const whole = within(Infinity);

test("when room runs out, repeated descriptions go first, and no check does", () => {
  const tight = within(whole.bytes - 3000);
  expect(whole.bytes - 3000 - tight.bytes).toSatisfy((spare) => spare >= 0 && spare < 1000);
  expect([tight.depth, checksOf(tight), textsOf(tight)]).toEqual([3, checksOf(whole), textsOf(whole)]);
});

test("depth goes only after the last description, and then they return", () => {
  const bare = whole.bytes - (JSON.stringify(whole.schema).length - checksOf(whole).length);
  expect(checksOf(within(bare))).toBe(checksOf(whole));
  const lower = within(bare - 3000);
  expect([lower.depth, textsOf(lower).size > 50]).toEqual([2, true]);
  expect(within(bare - 3000, true)).toMatchObject({ depth: 2, undescribed: 0 });
});
