import { once } from "node:events";
import { createServer } from "node:http";
import { basename, dirname } from "node:path";
import { create } from "tar";
import { onTestFinished } from "vitest";

/** Serves the folder that `checkoutOf` gives for a tag as that release's archive. Returns the variables that lead there. */
export async function startMirror(checkoutOf) {
  const mirror = createServer((request, response) => {
    const folder = checkoutOf(/([^/]+)\.tar\.gz$/.exec(request.url)[1]);
    create({ cwd: dirname(folder), gzip: true }, [basename(folder)]).pipe(response);
  });
  await once(mirror.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => mirror.close().closeAllConnections());
  return { OTEL_CRDGEN_BASE_URL: `http://127.0.0.1:${mirror.address().port}`, no_proxy: "127.0.0.1" };
}
