// The language service of the real yaml-language-server, with one schema and no access to any schema store.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { root } from "./paths.js";

const require = createRequire(import.meta.url);
const { getLanguageService } = require("yaml-language-server");
const { TextDocument } = createRequire(require.resolve("yaml-language-server"))("vscode-languageserver-textdocument");

/** The server keeps parsed documents by their name, across services. */
let count = 0;

export function editor(name) {
  const schema = JSON.parse(readFileSync(join(root, `generated/${name}.schema.json`), "utf8"));
  const service = getLanguageService({
    schemaRequestService: (uri) => Promise.reject(new Error(`asked for ${uri}`)),
    workspaceContext: { resolveRelativePath: (path) => path },
  });
  const schemas = [{ uri: `file:///${name}.schema.json`, fileMatch: ["*.yaml"], schema }];
  service.configure({ validate: true, completion: true, hover: true, customTags: [], schemas });
  /** `|` stands for the cursor. */
  function open(text) {
    const document = TextDocument.create(`file:///${name}-${count++}.yaml`, "yaml", 1, text.replace("|", ""));
    return [document, document.positionAt(text.indexOf("|"))];
  }
  return {
    offers: async (text) => (await service.doComplete(...open(text), false)).items.map(({ label }) => label),
    hover: async (text) => (await service.doHover(...open(text)))?.contents.value.replaceAll("\\", ""),
    problems: async (text) => (await service.doValidation(open(text)[0], false)).map(({ message }) => message),
  };
}
