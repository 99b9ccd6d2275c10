// The committed facts of the default agents are those of a fresh run. `npm run probe` writes them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { AGENTS } from "../../probe/agents.js";
import { measure } from "../../probe/measure.js";
import { root } from "../support/paths.js";

test.concurrent.each(AGENTS.filter(({ isDefault }) => isDefault))(
  "$language $version",
  { timeout: 20 * 60_000 },
  async (agent) => {
    const path = join(root, `schemas/measured/${agent.language}-${agent.version}.json`);
    const { readsFile, outcomes } = JSON.parse(readFileSync(path, "utf8"));
    expect(Object.keys(outcomes).length).toBeGreaterThan(400);
    // What a bump has added since is in the fresh run alone.
    expect(await measure(agent)).toMatchObject({ readsFile, outcomes });
  },
);
