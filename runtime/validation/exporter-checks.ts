/** Checks that an exporter's settings agree, in either mode. */
import { type Path, textAt } from "../../text/data.js";
import type { Report } from "../finding.js";

export function portOf(endpoint: string): string | undefined {
  return /:(\d+)\}?(?:\/|$)/.exec(endpoint)?.[1];
}

export function checkPort(endpoint: string | undefined, protocol: string, path: Path, report: Report): void {
  const grpc = protocol === "grpc";
  if (endpoint === undefined || portOf(endpoint) !== (grpc ? "4318" : "4317")) return;
  const [usual, other, port] = grpc ? ["HTTP", "4318", "4317"] : ["gRPC", "4317", "4318"];
  report(
    "protocol-port",
    path,
    `the protocol is ${protocol}, but ${other} is the port for ${usual}; ${protocol} usually uses ${port}`,
  );
}

export function checkTlsPair(tls: unknown, path: Path, report: Report): void {
  const [certificate, key] = [textAt(tls, ["cert_file"]), textAt(tls, ["key_file"])];
  if (!certificate === !key) return;
  const [present, missing] = certificate ? ["cert_file", "key_file"] : ["key_file", "cert_file"];
  report("tls-pair", [...path, present], `a client certificate needs both ${present} and ${missing}`);
}
