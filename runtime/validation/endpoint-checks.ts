/** Checks the address of an OTLP exporter, in either mode. */

import { type Path, textAt } from "../../helpers/data/data.js";
import type { Report } from "../findings/finding.js";
import { hasNoPath } from "../sdk-config/endpoints.js";
import type { Signal } from "../sdk-config/standard-variables.js";

export function portOf(endpoint: string): string | undefined {
  return /:(\d+)\}?(?:\/|$)/.exec(endpoint)?.[1];
}

/** Whether an endpoint has the usual port of the other protocol. */
export const hasOtherPort = (endpoint: string | undefined, protocol: string): boolean =>
  endpoint !== undefined && portOf(endpoint) === (protocol === "grpc" ? "4318" : "4317");

/** `byDefault` names the agents whose default the protocol is, if nothing states one. */
export function checkPort(
  endpoint: string | undefined,
  protocol: string,
  path: Path,
  report: Report,
  byDefault = "",
): void {
  if (!hasOtherPort(endpoint, protocol)) return;
  const [usual, other, port] = protocol === "grpc" ? ["HTTP", "4318", "4317"] : ["gRPC", "4317", "4318"];
  report(
    "protocol-port",
    path,
    byDefault
      ? `${other} is the port for ${usual}, but no protocol is set, and the default of ${byDefault} is ${protocol}; use port ${port}, or set OTEL_EXPORTER_OTLP_PROTOCOL`
      : `the protocol is ${protocol}, but ${other} is the port for ${usual}; ${protocol} usually uses ${port}`,
  );
}

/** A variable at the start may hold the scheme, unless a port follows it. gRPC also has schemes without slashes. */
export function checkScheme(endpoint: string | undefined, path: Path, report: Report, effect = ""): void {
  if (endpoint === undefined || /:\/\/|^(?:unix|dns|ipv[46]|xds|vsock)[\w-]*:(?!\d+(?:\/|$))|^\$[({]/.test(endpoint))
    return;
  report(
    "endpoint-scheme",
    path,
    `the endpoint has no scheme${effect || ", which most SDKs need"}; start it with http:// or https://`,
  );
}

const signalAtEnd = (endpoint: string): string | undefined => /\/v1\/(traces|metrics|logs)\/?$/.exec(endpoint)?.[1];

/** For an OTLP/HTTP endpoint that is used as it is written. */
export function checkSignalPath(endpoint: string | undefined, signal: Signal, path: Path, report: Report): void {
  if (endpoint === undefined) return;
  const found = signalAtEnd(endpoint);
  if (found && found !== signal)
    report(
      "endpoint-path",
      path,
      `this exports ${signal}, but the path is that of ${found}; end it with /v1/${signal}`,
    );
  else if (hasNoPath(endpoint))
    report("endpoint-path", path, `this endpoint is used as written, and has no path; end it with /v1/${signal}`);
}

/** For an endpoint that SDKs add each signal's path to. */
export function checkBasePath(endpoint: string | undefined, path: Path, report: Report): void {
  const found = signalAtEnd(endpoint ?? "");
  if (found) report("endpoint-path", path, `SDKs add each signal's path to this endpoint; remove /v1/${found}`);
}

export function checkTls(endpoint: string | undefined, tls: unknown, path: Path, report: Report): void {
  const [authority, certificate, key] = ["ca_file", "cert_file", "key_file"].map((name) => textAt(tls, [name]));
  // A file that is only a reference may well be unset.
  if (
    /^http:\/\//i.test(endpoint ?? "") &&
    [authority, certificate, key].some((file) => file && !/^\$\{[^}]*\}$/.test(file))
  )
    report(
      "tls-without-https",
      path,
      "the endpoint starts with http://, so these certificates are not used and nothing is encrypted",
    );
  if (!certificate === !key) return;
  const [present, missing] = certificate ? ["cert_file", "key_file"] : ["key_file", "cert_file"];
  report("tls-pair", [...path, present], `a client certificate needs both ${present} and ${missing}`);
}
