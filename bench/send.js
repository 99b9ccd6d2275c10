import { once } from "node:events";
import { request } from "node:https";

/** One request to a loopback server, which must succeed. */
export async function send(options, body) {
  const sent = request({ host: "127.0.0.1", method: body ? "POST" : "GET", ...options }).end(body);
  const [response] = await once(sent, "response");
  if (response.statusCode !== 200) throw new Error(`HTTP ${response.statusCode}`);
  await once(response.resume(), "end");
}
