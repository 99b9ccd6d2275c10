// Stands in for a cluster's network. The API server sends what is meant for a Service here, and it goes to a loopback port.
import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";

/** `backends` holds functions from a Service and one of its ports to a loopback port, or to nothing. */
export async function startServiceProxy(socketPath, listServices) {
  const [backends, sockets] = [[], new Set()];
  const server = createServer().on("connect", async (request, socket) => {
    sockets.add(socket);
    socket.on("error", () => {}).on("close", () => sockets.delete(socket));
    const [address, number] = request.url.split(":");
    const service = (await listServices().catch(() => [])).find(({ spec }) => spec.clusterIP === address);
    const exposed = service?.spec.ports.find(({ port }) => port === Number(number));
    const port = exposed && backends.map((backend) => backend(service, exposed)).find(Boolean);
    if (!port) return socket.end("HTTP/1.1 503 No endpoints\r\n\r\n");
    const backend = connect({ host: "127.0.0.1", port, noDelay: true }, () => {
      socket.write("HTTP/1.1 200 OK\r\n\r\n");
      socket.pipe(backend).pipe(socket);
    });
    backend.on("error", () => socket.destroy());
    socket.on("close", () => backend.destroy());
  });
  await once(server.listen(socketPath), "listening");
  const stop = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  return { backends, stop };
}
