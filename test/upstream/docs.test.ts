import { once } from "node:events";
import { createServer } from "node:http";
import { create } from "tar";
import { onTestFinished, test } from "vitest";
import { checkConsoleBlocks } from "../support/docs.js";
import { configDir } from "../support/upstream.js";

test("the commands of the bump page print what it shows, with releases from a mirror", async () => {
  const mirror = createServer((request, response) => {
    const [, tag] = /([^/]+)\.tar\.gz$/.exec(request.url);
    create({ cwd: configDir(""), gzip: true }, [tag]).pipe(response);
  });
  await once(mirror.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => mirror.close().closeAllConnections());
  await checkConsoleBlocks("docs/bumps.md", { OTEL_CRDGEN_BASE_URL: `http://127.0.0.1:${mirror.address().port}` });
});
