// Patterns that ECMAScript and RE2 spell or read differently, with texts that tell the readings apart.
import { scratch } from "./cli.js";

// biome-ignore format: a table
export const PATTERNS = {
  "^[\\u0041-\\u005A]+$": ["AZ", "a"],
  "^\\u{1F600}\\uD83D\\uDE00$": ["😀😀", "😀"],
  "^\\{[a-z]+\\}$": ["{a}", "a"],
  "^\\$[0-9]+$": ["$5", "5"],
  "^a\\sb$": ["a b", "a\u00a0b", "a\vb", "a_b"],
  "^[^\\S]x\\S$": [" xy", "\u3000xy", " x\u2003", "yxy"],
  "^a[^]b[]?$": ["a b", "a\nb", "ab"],
  "^[[:a]+[\\b\\cJ]?$": ["[:a", "a\n", "b"],
  "^[a-c-e\\d]+$": ["a-e1", "d"],
  "^(?<é>\\p{Script=Greek})\\P{gc=Lu}$": ["αa", "αA", "aa"],
  "^a{02}\\\\1\\(?=$": ["aa\\1=", "a{02}\\1="],
};

/** An output folder whose exporter `vendor` has a field for each pattern: p0, p1 and so on. */
export function withPatterns(patterns = PATTERNS) {
  const properties = Object.keys(patterns).map((pattern, index) => [`p${index}`, { type: "string", pattern }]);
  const samples = Object.entries(patterns).map(([pattern, [sample]]) => [pattern, sample]);
  return scratch({
    "schemas/extensions.yaml": "extensions: [{at: SpanExporter, key: vendor, schema: vendor.json}]",
    "schemas/vendor.json": JSON.stringify({ type: "object", properties: Object.fromEntries(properties) }),
    "schemas/generator.yaml": JSON.stringify({ samples: Object.fromEntries(samples) }),
  });
}
