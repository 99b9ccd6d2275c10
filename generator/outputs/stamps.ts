/** Keeps the release's number and the pinned `file_format` current in the checkout's hand-written files. */
import { join } from "node:path";
import { isFile, readTextFile } from "../../helpers/files/files.js";
import type { OutputFile } from "../emit/output.js";
import type { Model } from "../model/model.js";

const IMAGE = /(?<=\botel-crdgen:)\d[\w.+-]*/g;
const FORMAT = /(?<=(?:file_format:|brings it to) ")[^"]+/g;

function stampsOf({ version, config }: Model): [place: RegExp, value: string, paths: string[]][] {
  return [
    [/(?<=^(?:version|appVersion): ).+/gm, version, ["charts/otel-crdgen/Chart.yaml"]],
    [IMAGE, version, ["Dockerfile", "webhook.yaml", "inject.yaml"].map((name) => `examples/webhook/${name}`)],
    [IMAGE, version, ["docs/guides/package.md", "docs/guides/first-span.md"]],
    [FORMAT, config.fileFormat, ["bumps", "declarative", "editors"].map((name) => `docs/guides/${name}.md`)],
    [/(?<=brings it to ")[^"]+/g, config.fileFormat, ["docs/reference/commands.md"]],
  ];
}

/** The files that are not current, as they should be. */
export function stampedFiles(root: string, model: Model): OutputFile[] {
  const changed = new Map<string, string>();
  for (const [place, value, paths] of stampsOf(model)) {
    for (const path of paths.filter((one) => isFile(join(root, one)))) {
      const text = changed.get(path) ?? readTextFile(join(root, path));
      if (text.replace(place, value) !== text) changed.set(path, text.replace(place, value));
    }
  }
  return [...changed].map(([path, text]) => ({ path, text }));
}
