import Handlebars from "handlebars";
import { isRecord } from "../../helpers/data/data.js";
import { readTextFile } from "../../helpers/files/files.js";
import { packagePath } from "../../helpers/files/package-path.js";

/** A key of an object literal. Only the computed form makes `__proto__` an ordinary key. */
function key(name: string): string {
  if (name === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name);
}

/** Plain data as a TypeScript expression on one line. */
function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  return Object.keys(value).length === 0 ? "{}" : `{ ${entries(value)} }`;
}

function entries(record: object): string {
  return Object.entries(record)
    .map(([name, value]) => `${key(name)}: ${literal(value)}`)
    .join(", ");
}

/** Text for a cell of a Markdown table. */
function cell(text: string): string {
  return text.replace(/[\\|*<$[`]/g, "\\$&").replace(/\s*\n\s*/g, " ");
}

/** A code span in such a cell. Its fence is longer than any run of backticks inside it. */
function span(text: string): string {
  const fence = "`".repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  const padding = fence.length > 1 ? " " : "";
  return fence + padding + text.replaceAll("|", "\\|").replace(/[\r\n]/g, " ") + padding + fence;
}

const handlebars = Handlebars.create();
handlebars.registerHelper({ key, literal, entries, cell, span });

/** Renders `templates/<name>.hbs`. Nothing is escaped by itself: text goes in through one of the helpers above. */
export function renderTemplate(name: string, context: object): string {
  const source = readTextFile(packagePath(`templates/${name}.hbs`));
  return handlebars.compile(source, { noEscape: true, strict: true })(context);
}
