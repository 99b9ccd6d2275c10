import { CONFIG_ORIGIN, FILE_FORMAT } from "../../generated/shapes.js";
import { compareVersions, parseVersion } from "../../helpers/versions/version.js";
import type { Report } from "../findings/finding.js";
import { statedFormat } from "../sdk-config/formats.js";
import { show } from "./scalars.js";

export const migrateHint = (works: boolean): string =>
  works
    ? `otel-crdgen migrate brings it to "${FILE_FORMAT}"`
    : `parts of it must be changed by hand for "${FILE_FORMAT}"`;

export function isOlderFormat(value: unknown): boolean {
  const format = statedFormat(value);
  return format !== undefined && compareVersions(format, FILE_FORMAT) < 0;
}

/** For a newer minor version: the pin that judges it, and how to move that pin. */
export function bumpHint(value: unknown): string | undefined {
  const [version, pinned] = [parseVersion(statedFormat(value) ?? ""), parseVersion(FILE_FORMAT)];
  if (!version || version.major !== pinned?.major || version.minor <= pinned.minor) return undefined;
  const command = `otel-crdgen generate --config v${version.major}.${version.minor}.0`;
  return `"${value}" is newer than "${FILE_FORMAT}" of the pinned ${CONFIG_ORIGIN}; to bump, run ${command} and deploy the result`;
}

/** SDKs refuse another major version and accept any minor one. */
export function checkFileFormat(value: unknown, hint: string, report: Report): void {
  const path = ["file_format"];
  const format = statedFormat(value);
  const [version, pinned] = [parseVersion(format ?? ""), parseVersion(FILE_FORMAT)];
  if (value === undefined) report("missing-field", path, `this field is required; write file_format: "${FILE_FORMAT}"`);
  else if (!version || !pinned) report("file-format", path, `${show(value)} is not a version such as "${FILE_FORMAT}"`);
  else if (typeof value === "number")
    report("file-format", path, `YAML reads this as a number; add quotes: "${format}"`);
  else if (version.major !== pinned.major) {
    report(
      "file-format",
      path,
      `"${value}" is not supported; ${isOlderFormat(value) ? hint : `expected ${pinned.major}.x`}`,
    );
  } else if (version.minor > pinned.minor) {
    report("file-format-newer", path, `fields that this version added are unknown here (${bumpHint(value)})`);
  } else if (version.prerelease !== undefined && isOlderFormat(value)) {
    report("file-format-older", path, `"${value}" is a pre-release that SDKs may refuse; ${hint}`);
  } else if (value !== format) {
    report(
      "file-format-patch",
      path,
      `a format has two numbers, and the Java agent refuses a file with three; write "${format}"`,
    );
  }
}
