// The Dockerfile's image runs both servers as the chart asks, against a real control plane.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cli, scratch } from "../support/cli.js";
import { CHART, expectWorking, mustHelm, newCluster, sets } from "../support/cluster/chart.js";
import { buildImage, startContainer } from "./containers.js";

test("the image converts, admits and injects without privileges, and ends on SIGTERM", async () => {
  const context = scratch();
  expect(cli(["generate", "--out", context, "--package"]).status).toBe(0);
  const image = await buildImage(context, scratch());
  const cluster = await newCluster({ startContainer: (...args) => startContainer(image, ...args) });
  await mustHelm(
    cluster,
    "install",
    "otel-crdgen",
    CHART,
    "--namespace=otel-system",
    "--create-namespace",
    "--wait",
    ...sets({ replicas: 1 }),
  );
  await expectWorking(cluster);

  const servers = cluster.node.processesOf("otel-crdgen");
  expect(servers).toHaveLength(2);
  for (const { pid } of servers) {
    const status = readFileSync(`/proc/${pid}/status`, "utf8");
    for (const line of [/^Uid:\t1000\t/m, /^CapEff:\t0+$/m, /^NoNewPrivs:\t1$/m, /^Seccomp:\t2$/m])
      expect(status).toMatch(line);
    expect(readFileSync(`/proc/${pid}/mounts`, "utf8")).toMatch(/^\S+ \/ \S+ ro\b/m);
  }
  expect(await Promise.all(servers.map(({ stop }) => stop("SIGTERM")))).toEqual([
    [0, null],
    [0, null],
  ]);
});
