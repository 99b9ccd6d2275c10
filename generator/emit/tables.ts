/** What the runtime looks up: the shapes of all types, the earlier formats, language support and the migration steps. */

import { compact, mapValues, sortKeys } from "../../helpers/data/data.js";
import { compareVersions } from "../../helpers/versions/version.js";
import { keyedShapes } from "../model/descriptions.js";
import { changedTypes } from "../model/earlier.js";
import type { Model } from "../model/model.js";
import type { Shape } from "../model/shape.js";
import { spellingsIn } from "../model/used-keys.js";
import { mapChildren } from "../model/walk.js";
import type { ChannelCrd } from "./crd/channels.js";
import { banner, type OutputFile } from "./output.js";
import { renderTemplate } from "./template.js";

const UNUSED = {
  description: undefined,
  meaning: undefined,
  valueMeanings: undefined,
  kubernetes: undefined,
  isMap: undefined,
};

export function emitTables(
  { config, api, origins, settings, migrations, history, java }: Model,
  crds: readonly ChannelCrd[],
): OutputFile[] {
  const bare = (shape: Shape): Shape =>
    compact({
      type: shape.type,
      ...sortKeys<unknown>({
        ...mapChildren(shape, bare),
        ...UNUSED,
        default: typeof shape.default === "number" ? shape.default : undefined,
      }),
    }) as Shape;
  const types = Object.entries({ ...config.types, ...api }).map(([name, shape]) => {
    const { properties, ...rest } = { properties: undefined, ...bare(shape) };
    return Object.keys(properties ?? {}).length > 0
      ? { name, fields: rest, properties }
      : { name, fields: bare(shape), properties: false };
  });
  const languages = [...new Set(Object.values(config.support).flatMap(Object.keys))].sort();
  const lacking = (language: string): object =>
    compact(
      mapValues(config.support, ({ [language]: status }) =>
        status === "supported" || status === "unknown" ? undefined : status,
      ),
    );
  const keys = spellingsIn(config.types, settings);
  const earlier = history.formats.map((format) => ({
    fileFormat: format.fileFormat,
    keys: compact(
      mapValues(spellingsIn(format.types, settings), (key, entry) => (key === keys[entry] ? undefined : key)),
    ),
    shapes: mapValues(changedTypes(format, config.types), bare),
  }));
  const kept = keyedShapes(config.types).flatMap(([subject, shape]) =>
    (history.former.get(shape) ?? []).map((former) => ({ in: subject, ...former })),
  );
  const context = {
    keys,
    earlier,
    javaVariables: java.variables,
    javaBanner: banner(origins["java-agent"]),
    // The runtime takes every map here to be open.
    java: mapValues(java.shape.properties, function closed(shape: Shape): Shape {
      return bare({ ...mapChildren(shape, closed), additional: undefined } as Shape);
    }),
    kept,
    derived: history.derived,
    banner: banner(origins.config, origins.operator),
    fileFormat: config.fileFormat,
    origin: origins.config,
    types,
    migrations: [...migrations, ...history.derived]
      .filter(({ to }) => compareVersions(to, config.fileFormat) <= 0)
      .sort((a, b) => compareVersions(a.to, b.to)),
    maxItems: settings.maxItems,
    boundedLists: [...new Set(crds.flatMap((crd) => crd.boundedLists))],
    support: Object.fromEntries(languages.map((language) => [language, lacking(language)])),
  };
  const modules = ["shapes", "formats", "java-options", "language-support", "migrations"].map(
    (name) => `generated/${name}.ts`,
  );
  return [
    ...modules.map((path) => ({ path, text: renderTemplate(path, context) })),
    { path: "schemas/formats/derived.yaml", text: renderTemplate("derived.yaml", context) },
  ];
}
