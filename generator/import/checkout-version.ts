/** Which release a folder holds. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Provenance } from "./source.js";

/** A git checkout is asked. Any other folder is taken by the version that ends its name. */
export function checkoutVersion(folder: string): Provenance {
  const named = /(?:^|[-_v])(\d+\.\d+\.\d+(?:-[\w.]+)?)$/.exec(basename(resolve(folder)))?.[1];
  if (!existsSync(join(folder, ".git"))) return { tag: named && `v${named}` };
  const git = (...args: string[]): string | undefined => {
    const { status, stdout } = spawnSync("git", ["--no-optional-locks", ...args], { cwd: folder, encoding: "utf8" });
    return status === 0 ? stdout.trimEnd() : undefined;
  };
  const [, tag, ahead] =
    /^(v.+)-(\d+)-g\w+$/.exec(git("describe", "--tags", "--long", "--match", "v[0-9]*") ?? "") ?? [];
  return {
    tag: tag ?? (named && `v${named}`),
    verify(paths) {
      const status = git("status", "--porcelain", "--", ...paths);
      if (status === undefined) return { isCertain: false, why: "git cannot read this checkout" };
      if (status !== "")
        return { isCertain: false, why: `${status.split("\n")[0]?.slice(3)} is not as it was committed` };
      if (ahead === "0") return { isCertain: true };
      const why = tag
        ? `it is ${ahead} commit${ahead === "1" ? "" : "s"} past ${tag}`
        : "its commit has no release tag";
      return { isCertain: false, why, commit: git("rev-parse", "HEAD") };
    },
  };
}
