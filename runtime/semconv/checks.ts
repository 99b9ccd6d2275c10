/** Warns about names that the semantic conventions have moved on from. */

import { isRecord, listAt, type Path, textAt, valueAt } from "../../helpers/data/data.js";
import { compareVersions } from "../../helpers/versions/version.js";
import type { Checks } from "../findings/checks.js";
import type { Report } from "../findings/finding.js";
import { parseAttributeList } from "../sdk-config/attribute-list.js";
import { rootField, walkFields } from "../sdk-config/fields.js";
import { formatOf } from "../sdk-config/formats.js";
import { attributeDefinition, type Obsolete, obsoleteAttribute, obsoleteMetric, pinnedSchema } from "./names.js";
import { versionOfUrl } from "./steps.js";

/** For the `checks` option of `validate` and `planInjection`. */
export const semconvChecks: Checks = {
  spec(spec, report) {
    const attributes = valueAt(spec, ["resource", "attributes"]);
    for (const name of Object.keys(isRecord(attributes) ? attributes : {})) {
      checkName(name, ["resource", "attributes", name], report);
      checkType(name, "string", ["resource", "attributes", name], report);
    }
  },
  config(config, report) {
    checkResource(valueAt(config, ["resource"]), report);
    const detected = ["resource", formatOf(config).keys["Resource.detection"], "attributes"];
    checkFilter(valueAt(config, detected), detected, report);
    for (const [index, view] of listAt(config, ["meter_provider", "views"]).entries())
      checkView(view, ["meter_provider", "views", index], report);
    const sampler = { tracer_provider: { sampler: valueAt(config, ["tracer_provider", "sampler"]) } };
    walkFields(rootField(sampler, "DeclarativeConfig", formatOf(config)), ({ value, path, shape }) => {
      const isRule =
        shape.type === "object" && (path.at(-1) === "attribute_values" || path.at(-1) === "attribute_patterns");
      if (isRule) checkName(textAt(value, ["key"]), [...path, "key"], report);
    });
  },
};

function describe(name: string, { replacement, since }: Obsolete): string {
  if (replacement === undefined) return `${name} is deprecated and has no direct replacement`;
  return since === undefined
    ? `${name} is deprecated; use ${replacement}`
    : `${name} was renamed in ${since}; use ${replacement}`;
}

/** A name is right for a resource that declares a `version` from before its rename. */
function checkName(name: string | undefined, path: Path, report: Report, version?: string): void {
  const obsolete = name === undefined ? undefined : obsoleteAttribute(name);
  if (!name || !obsolete || (version && obsolete.since && compareVersions(version, obsolete.since) < 0)) return;
  report(obsolete.replacement ? "renamed-attribute" : "deprecated-attribute", path, describe(name, obsolete));
}

/** `type` is spelt as in a config: `bool`, `string_array`. */
function checkType(name: string, type: string, path: Path, report: Report): void {
  const wanted = attributeDefinition(name)?.type.replace("boolean", "bool").replace("[]", "_array");
  if (wanted === undefined || wanted === "any" || wanted === type || type.includes("${")) return;
  report("convention-type", path, `the conventions give ${name} the type ${wanted}, but here it is ${type}`);
}

function checkFilter(filter: unknown, path: Path, report: Report): void {
  for (const list of ["included", "excluded"]) {
    for (const index of listAt(filter, [list]).keys())
      checkName(textAt(filter, [list, index]), [...path, list, index], report);
  }
}

function checkResource(resource: unknown, report: Report): void {
  const version = versionOfUrl(textAt(resource, ["schema_url"]) ?? "", pinnedSchema);
  for (const [index, attribute] of listAt(resource, ["attributes"]).entries()) {
    const name = textAt(attribute, ["name"]);
    checkName(name, ["resource", "attributes", index, "name"], report, version);
    if (name) checkType(name, textAt(attribute, ["type"]) ?? "string", ["resource", "attributes", index], report);
  }
  for (const name of parseAttributeList(textAt(resource, ["attributes_list"]) ?? "").keys()) {
    checkName(name, ["resource", "attributes_list"], report, version);
  }
}

function checkView(view: unknown, path: Path, report: Report): void {
  checkFilter(valueAt(view, ["stream", "attribute_keys"]), [...path, "stream", "attribute_keys"], report);
  const name = textAt(view, ["selector", "instrument_name"]) ?? "";
  const obsolete = obsoleteMetric(name);
  if (obsolete) report("renamed-metric", [...path, "selector", "instrument_name"], describe(name, obsolete));
}
