import { spawn } from "node:child_process";
import { once } from "node:events";
import { request } from "node:https";
import { generate } from "selfsigned";
import { CLI, write } from "./inputs.js";

const extensions = [{ name: "subjectAltName", altNames: [{ type: 7, ip: "127.0.0.1" }] }];
const pems = await generate([{ name: "commonName", value: "bench" }], {
  keyType: "ec",
  algorithm: "sha256",
  extensions,
});
const [cert, key] = [write("tls.crt", pems.cert), write("tls.key", pems.private)];

async function start(args) {
  const child = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
  const { port } = JSON.parse(await once(child.stderr, "data"));
  const post = async (body) => {
    const sent = request({ host: "127.0.0.1", port, path: "/convert", method: "POST", ca: pems.cert }).end(body);
    const [response] = await once(sent, "response");
    if (response.statusCode !== 200) throw new Error(`HTTP ${response.statusCode}`);
    await once(response.resume(), "end");
  };
  return { post, stop: () => child.kill("SIGKILL") };
}

export const startServe = () =>
  start([CLI, "serve", "--host", "127.0.0.1", "--port", "0", "--tls-cert", cert, "--tls-key", key]);
export const startEcho = () => start(["bench/echo-server.js", cert, key]);
