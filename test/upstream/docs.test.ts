import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { create } from "tar";
import { expect, onTestFinished, test } from "vitest";
import { checkConsoleBlocks, markedBlocks } from "../support/docs.js";
import { configDir } from "../support/upstream.js";

test("the commands of the bump page print what it shows, with releases from a mirror", async () => {
  const mirror = createServer((request, response) => {
    const [, tag] = /([^/]+)\.tar\.gz$/.exec(request.url);
    create({ cwd: configDir(""), gzip: true }, [tag]).pipe(response);
  });
  await once(mirror.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => mirror.close().closeAllConnections());
  const env = { OTEL_CRDGEN_BASE_URL: `http://127.0.0.1:${mirror.address().port}` };
  await checkConsoleBlocks("docs/bumps.md", { env });
});

test("the README's lines of schema are upstream's", () => {
  const { code } = markedBlocks("README.md", "from").find(({ value }) => value === "upstream");
  const schema = JSON.parse(readFileSync(join(configDir("v1.1.0"), "opentelemetry_configuration.json"), "utf8"));
  expect(schema.$defs).toMatchObject(JSON.parse(`{${code}}`));
});
