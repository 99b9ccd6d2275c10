// Every rename of the telemetry schema, with expectations read straight from upstream's file.
import { join } from "node:path";
import { expect, test } from "vitest";
import { pinnedSchema, translateOtlp } from "../../runtime/semconv/index.js";
import { readYaml } from "../support/objects.js";
import { semconvDir } from "../support/upstream.js";

const [{ versions }] = readYaml(join(semconvDir(), "schemas/1.44.0"));
const order = Object.keys(versions).reverse();
const renames = order.flatMap((version) =>
  ["all", "resources", "spans", "metrics"].flatMap((section) =>
    (versions[version]?.[section]?.changes ?? []).flatMap(({ rename_metrics, rename_attributes }) =>
      Object.entries(rename_metrics ?? rename_attributes.attribute_map).map(([from, to]) => ({
        version,
        section,
        from,
        to,
        ofMetric: !!rename_metrics,
        only: rename_attributes?.apply_to_metrics,
      })),
    ),
  ),
);

const withoutMetricRenames = {
  ...pinnedSchema,
  changes: pinnedSchema.changes.filter(({ kind }) => kind !== "rename_metrics"),
};

/** Translates one name in one place, and returns what it became. */
function translate({ place, metric, ofMetric }, name, from, to, schema = pinnedSchema) {
  const schemaUrl = `https://opentelemetry.io/schemas/${from}`;
  const attributes = ofMetric ? [] : [{ key: name }];
  const scoped = (resources, scopes, items) => ({ [resources]: [{ schemaUrl, [scopes]: [{ schemaUrl, ...items }] }] });
  const { payload, findings } = translateOtlp(
    {
      resources: { resourceLogs: [{ schemaUrl, resource: { attributes } }] },
      spans: scoped("resourceSpans", "scopeSpans", { spans: [{ attributes }] }),
      events: scoped("resourceSpans", "scopeSpans", { spans: [{ events: [{ attributes }] }] }),
      logs: scoped("resourceLogs", "scopeLogs", { logRecords: [{ attributes }] }),
      metrics: scoped("resourceMetrics", "scopeMetrics", {
        metrics: [{ name: ofMetric ? name : metric, gauge: { dataPoints: [{ attributes }] } }],
      }),
    }[place],
    { to, schema },
  );
  return {
    name: JSON.stringify(payload).match(ofMetric ? /"name":"(.*?)"/ : /"key":"(.*?)"/)[1],
    codes: findings.map(({ code }) => code),
  };
}

test("every rename applies forwards, and backwards unless several names led to the same one", () => {
  expect(
    Object.values(versions)
      .flatMap((sections) => Object.keys(sections ?? {}))
      .filter((section) => !/^(all|resources|spans|metrics)$/.test(section)),
  ).toEqual([]);
  const ambiguous = new Set();
  for (const rename of renames) {
    const { version, section, from, to, ofMetric, only } = rename;
    const previous = order[order.indexOf(version) - 1];
    const places = section === "all" ? ["resources", "spans", "events", "logs", "metrics"] : [section];
    for (const where of places.flatMap((place) => (only ?? ["any"]).map((metric) => ({ place, metric, ofMetric })))) {
      // Where the file renames a metric before it filters by the old name, the specified order makes the filter miss.
      const earlier = renames.slice(0, renames.indexOf(rename)).filter((other) => other.version === version);
      if (earlier.some((other) => other.ofMetric && other.from === where.metric)) {
        expect(translate(where, from, previous, version).name).toBe(from);
        expect(translate(where, from, previous, version, withoutMetricRenames).name).toBe(to);
        expect(translate(where, to, version, previous, withoutMetricRenames).name).toBe(from);
        continue;
      }
      const peers = renames.filter(
        (other) =>
          other.ofMetric === ofMetric &&
          ["all", where.place].includes(other.section) &&
          (other.only?.includes(where.metric) ?? true),
      );
      const later = peers.filter(
        (other) => other.version === version && renames.indexOf(other) > renames.indexOf(rename),
      );
      const result = later.reduce((name, other) => (other.from === name ? other.to : name), to);
      expect.soft(translate(where, from, previous, version).name, `${version} ${from}`).toBe(result);

      const sources = new Set(
        peers
          .filter(
            (other) => other.to === to && other.from !== to && order.indexOf(other.version) <= order.indexOf(version),
          )
          .map((other) => other.from),
      );
      const back = translate(where, result, version, previous);
      if (sources.size > 1) ambiguous.add(rename);
      expect
        .soft(back, `${version} ${to} back`)
        .toEqual(
          sources.size > 1
            ? { name: to, codes: expect.arrayContaining(["ambiguous-rename"]) }
            : { name: from, codes: [] },
        );
    }
  }
  console.info(`${renames.length} renames, of which ${ambiguous.size} cannot be reversed`);
  expect(renames.length).toBeGreaterThan(200);
});
