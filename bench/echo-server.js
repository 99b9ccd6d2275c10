// The peer of `serve`: parses a JSON body and sends it back, or with `allow` answers it as a review that is allowed.
import { readFileSync } from "node:fs";
import { createServer } from "node:https";

const [cert, key] = process.argv.slice(2, 4).map((path) => readFileSync(path));
const allowed = ({ request: { uid }, ...envelope }) => ({ ...envelope, response: { uid, allowed: true } });
const answerTo = process.argv[4] === "allow" ? allowed : (body) => body;
const server = createServer({ cert, key }, (request, response) => {
  const chunks = [];
  request.on("data", (chunk) => chunks.push(chunk));
  request.on("end", () => {
    const answer = answerTo(JSON.parse(Buffer.concat(chunks).toString()));
    response.setHeader("content-type", "application/json").end(JSON.stringify(answer));
  });
});
server.listen(0, "127.0.0.1", () => console.error(JSON.stringify({ port: server.address().port })));
