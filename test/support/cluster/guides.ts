// Runs the commands of the manual on a cluster that has the stand-ins which those commands expect.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { scriptsUnder } from "../docs.js";
import { readYaml } from "../objects.js";
import { startOperator } from "../operator/server.js";
import { bin, root } from "../paths.js";
import { operatorManifests } from "../upstream.js";
import { startCertManager } from "./cert-manager.js";
import { startControlPlane } from "./control-plane.js";
import { startNode } from "./node.js";

/** The commands run in a folder that has the repository's examples and chart, since some of them write files. */
export async function startGuideCluster({ startContainer } = {}) {
  const cluster = await startControlPlane({ controllers: true });
  await startCertManager(cluster);
  const [node, operator] = [startNode(cluster, startContainer), await startOperator(cluster)];
  const folder = join(cluster.folder, "checkout");
  mkdirSync(folder);
  for (const name of ["examples", "charts", "crds"]) symlinkSync(join(root, name), join(folder, name));
  writeFileSync(join(folder, "npx"), `#!/bin/sh\nshift\nexec "${process.execPath}" "${bin}" "$@"\n`, { mode: 0o755 });

  /** Runs the `sh` blocks under a heading. `variables` are those that the page tells its reader to set. */
  async function follow(page, heading, variables = {}) {
    const scripts = scriptsUnder(page, heading);
    expect(scripts.length).toBeGreaterThan(0);
    const settings = Object.entries(variables).map(([name, value]) => `${name}='${value}'\n`);
    for (const script of scripts) {
      const { status, stdout, stderr } = await cluster.shell(
        `PATH="${folder}:$PATH"\n${settings.join("")}${script}`,
        folder,
      );
      expect(status, script + stdout + stderr).toBe(0);
    }
  }
  return Object.assign(cluster, { node, operator, follow });
}

/** The Instrumentations of the operator's own tests and samples, each with a name of its own. */
export const releasedObjects = () =>
  operatorManifests()
    .flatMap(readYaml)
    .filter((object) => object?.kind === "Instrumentation")
    .map((object, index) => ({ ...object, metadata: { name: `released-${index}` } }));

export const listOf = (items) => ({ apiVersion: "v1", kind: "List", items });

export const storedVersions = async (cluster) => [
  ...new Set(Object.values(await cluster.stored()).map(({ apiVersion }) => apiVersion.split("/")[1])),
];
