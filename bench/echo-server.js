// The peer of `serve`: parses a JSON body and sends it back.
import { readFileSync } from "node:fs";
import { createServer } from "node:https";

const [cert, key] = process.argv.slice(2).map((path) => readFileSync(path));
const server = createServer({ cert, key }, (request, response) => {
  const chunks = [];
  request.on("data", (chunk) => chunks.push(chunk));
  request.on("end", () => response.end(JSON.stringify(JSON.parse(Buffer.concat(chunks).toString()))));
});
server.listen(0, "127.0.0.1", () => console.error(JSON.stringify({ port: server.address().port })));
