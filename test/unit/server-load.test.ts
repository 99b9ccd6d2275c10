import fc from "fast-check";
import { expect, test } from "vitest";
import { handleConversionReview, parseJson, stringifyJson } from "../../runtime/webhook/index.js";
import { Budget } from "../../server/http/budget.js";
import { runJob } from "../../server/reviews/jobs.js";
import { alpha, beta, tracing } from "../support/objects.js";
import { conversionReview } from "../support/webhook.js";

function inBatches(text) {
  const { status, parts } = runJob({ name: "convert", body: Buffer.from(text) });
  return {
    status,
    count: parts.length,
    reply: parseJson(Buffer.concat(parts.map((part) => Buffer.from(part))).toString()),
  };
}

test("a review that is converted in batches gets the answer that it would get as a whole", () => {
  const texts = fc
    .array(fc.constantFrom('"', "\\", ",", "[", "]}", "é😀", '"objects":['), { maxLength: 6 })
    .map((parts) => parts.join(""));
  const objects = fc.array(
    texts.map((text) =>
      beta({
        declarativeConfig: tracing({ plugin: { text, id: 9007199254740993n, padding: "x".repeat(50_000), end: text } }),
      }),
    ),
    { minLength: 4, maxLength: 12 },
  );
  const property = fc.property(objects, texts, fc.constantFrom(undefined, 1), (list, uid, indent) => {
    const review = conversionReview("v1alpha1", list);
    review.request.uid = uid;
    const { count, reply } = inBatches(stringifyJson(review, indent));
    expect([count > 3, reply]).toEqual([true, handleConversionReview(review)]);
  });
  fc.assert(property, { seed: 11, numRuns: 40 });
});

test("a large review that is wrong, or has another list first, is answered as a small one would be", () => {
  const objects = Array(5000).fill(alpha({}));
  const review = conversionReview("v1beta1", objects);
  const text = JSON.stringify(review);
  expect(inBatches(JSON.stringify({ other: { list: objects }, ...review })).reply).toEqual(
    handleConversionReview(review),
  );
  expect(inBatches(JSON.stringify(conversionReview("v1beta1", [...objects, {}]))).reply.response.result.status).toBe(
    "Failure",
  );
  for (const broken of [
    text.slice(0, -1),
    text.slice(0, -9),
    text.replace(/\]\}\}$/, ",]}}"),
    text.replace("ConversionReview", "Other"),
  ])
    expect(inBatches(broken).status).toBe(400);
});

test("a budget admits in order what fits, refuses beyond its queue, and forgets a client that leaves", async () => {
  const [budget, log] = [new Budget(10, 2), []];
  const ask = (name, bytes) => {
    let end;
    budget
      .reserve(
        bytes,
        new Promise((resolve) => {
          end = resolve;
        }),
      )
      .then((granted) => log.push(`${name} ${granted}`));
    return end;
  };
  const settle = () => new Promise(setImmediate);
  const [endFirst, endSecond] = [ask("first", 8), ask("second", 8), ask("third", 2), ask("fourth", 1)];
  await settle();
  expect(log.splice(0).sort()).toEqual(["first true", "fourth false"]);
  endSecond();
  ask("fifth", 8);
  await settle();
  expect(log.splice(0).sort()).toEqual(["fifth false", "second false", "third true"]);
  ask("sixth", 8);
  await settle();
  expect(log).toEqual([]);
  endFirst();
  await settle();
  expect(log).toEqual(["sixth true"]);
});
