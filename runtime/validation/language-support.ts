import { languageGaps } from "../../generated/language-support.js";
import type { Path } from "../../helpers/data/data.js";
import { own } from "../../helpers/data/data.js";
import type { Report } from "../findings/finding.js";
import { type Field, walkFields } from "../sdk-config/fields.js";

const WORDS = {
  not_implemented: "does not implement this",
  ignored: "ignores this",
  not_applicable: "has no use for this",
};

/** Reports the outermost fields that upstream's table says an SDK lacks. Without a table nothing is known. */
export function checkLanguageSupport(
  root: Field,
  language: string,
  isSettled: (path: Path) => boolean,
  report: Report,
): void {
  const gaps = own(languageGaps, language === "nodejs" ? "js" : language);
  if (!gaps) return;
  walkFields(root, ({ value, path, declared, parent, shape }) => {
    const member = shape.enum && typeof value === "string" ? `${declared.name}.${value}` : undefined;
    const keys = [`${parent?.declared.name}.${path.at(-1)}`, declared.name, member];
    const gap = parent && keys.map((key) => key && own(gaps, key)).find(Boolean);
    if (gap && !isSettled(path))
      report("unsupported-by-sdk", path, `by upstream's support table, the ${language} SDK ${WORDS[gap]}`);
    return !gap;
  });
}
