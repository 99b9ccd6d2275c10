import { readFileSync } from "node:fs";
import Handlebars from "handlebars";
import { packagePath } from "../package-path.js";

const handlebars = Handlebars.create();
handlebars.registerHelper("literal", (value: unknown) => JSON.stringify(value));

/** Renders `templates/<name>.hbs`. Nothing is escaped: pass text into code through `{{literal value}}`. */
export function renderTemplate(name: string, context: object): string {
  const source = readFileSync(packagePath(`templates/${name}.hbs`), "utf8");
  return handlebars.compile(source, { noEscape: true, strict: true })(context);
}
