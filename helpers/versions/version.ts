const VERSION = /^v?(\d+)\.(\d+)(?:\.(\d+))?(?:-([0-9A-Za-z.-]+))?$/;

export interface Version {
  major: number;
  minor: number;
  patch: number;
  prerelease: string | undefined;
}

/** Reads a tag (`v1.0.0-rc.3`), a schema version (`1.44.0`) or a `file_format` (`1.0-rc.3`). */
export function parseVersion(text: string): Version | undefined {
  const match = VERSION.exec(text);
  if (!match) return undefined;
  return { major: Number(match[1]), minor: Number(match[2]), patch: Number(match[3] ?? 0), prerelease: match[4] };
}

/** Negative if `a` is older than `b`. A pre-release is older than its release. Both must be versions. */
export function compareVersions(a: string, b: string): number {
  const [x, y] = [parseVersion(a), parseVersion(b)];
  if (!x || !y) throw new RangeError(`not a version: ${x ? b : a}`);
  const numbers = x.major - y.major || x.minor - y.minor || x.patch - y.patch;
  if (numbers !== 0 || x.prerelease === y.prerelease) return numbers;
  if (x.prerelease === undefined || y.prerelease === undefined) return x.prerelease === undefined ? 1 : -1;
  return x.prerelease.localeCompare(y.prerelease, "en", { numeric: true });
}

/** The `file_format` that goes with a version: `1.0-rc.3` for `v1.0.0-rc.3`. */
export function fileFormatOf({ major, minor, prerelease }: Version): string {
  return `${major}.${minor}${prerelease === undefined ? "" : `-${prerelease}`}`;
}
