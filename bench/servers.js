import { spawn } from "node:child_process";
import { once } from "node:events";
import { generate } from "selfsigned";
import { CLI, write } from "./inputs.js";
import { send } from "./send.js";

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
  const ca = pems.cert;
  return {
    post: (body, path = "/convert") => send({ port, ca, path }, body),
    port,
    ca,
    pid: child.pid,
    stop: () => child.kill("SIGKILL"),
  };
}

export const startServe = () =>
  start([CLI, "serve", "--host", "127.0.0.1", "--port", "0", "--tls-cert", cert, "--tls-key", key]);
export const startEcho = () => start(["bench/echo-server.js", cert, key]);
export const startAllowing = (certFile, keyFile) => start(["bench/echo-server.js", certFile, keyFile, "allow"]);
