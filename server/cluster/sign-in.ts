/** The two ways to sign in that the client library does not do as kubectl does: a token file, and an exec plugin. */

import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { resolve, sep } from "node:path";
import { promisify } from "node:util";
import type { Cluster } from "@kubernetes/client-node";
import { compact, listAt, textAt, valueAt } from "../../helpers/data/data.js";
import { reasonOf } from "../../helpers/errors/errors.js";

export interface Credential {
  token?: string | undefined;
  /** In base64, as in a kubeconfig. */
  certData?: string | undefined;
  keyData?: string | undefined;
  /** When it must be got anew. */
  until: number;
}

/** How often files are read again, since the kubelet replaces a token well before it expires. */
export const REREAD_MS = 60_000;
const PLUGIN_MS = 60_000;

export async function fromTokenFile(path: string): Promise<Credential> {
  return { token: (await readFile(path, "utf8")).trim(), until: Date.now() + REREAD_MS };
}

/** `folder` is that of the kubeconfig. A credential without an expiry lasts until the server refuses it. */
export async function fromPlugin(exec: unknown, cluster: Cluster, folder: string): Promise<Credential> {
  const command = textAt(exec, ["command"]) ?? "";
  const about = valueAt(exec, ["provideClusterInfo"]) === true && {
    server: cluster.server,
    "tls-server-name": cluster.tlsServerName,
    "insecure-skip-tls-verify": cluster.skipTLSVerify || undefined,
    "certificate-authority-data": cluster.caFile ? await readFile(cluster.caFile, "base64") : cluster.caData,
    "proxy-url": cluster.proxyUrl,
  };
  const spec = { interactive: false, ...(about && { cluster: about }) };
  const env = {
    ...process.env,
    ...Object.fromEntries(listAt(exec, ["env"]).map((one) => [textAt(one, ["name"]), textAt(one, ["value"]) ?? ""])),
    KUBERNETES_EXEC_INFO: JSON.stringify({ apiVersion: textAt(exec, ["apiVersion"]), kind: "ExecCredential", spec }),
  };
  const program = command.includes(sep) ? resolve(folder, command) : command;
  let status: unknown;
  try {
    const running = promisify(execFile)(program, listAt(exec, ["args"]).map(String), { env, timeout: PLUGIN_MS });
    running.child.stdin?.end();
    status = valueAt(JSON.parse((await running).stdout), ["status"]);
  } catch (error) {
    // Its arguments and its output may hold a secret, and the messages of both kinds of failure quote them.
    const said = textAt(error, ["stderr"])?.trim().split("\n").at(-1);
    const code = valueAt(error, ["code"]);
    const cause =
      error instanceof SyntaxError
        ? "its output is not JSON"
        : (said ?? (code === "ENOENT" ? reasonOf(error) : `it ended with ${code}`));
    throw new Error(`the exec plugin ${command} failed: ${cause}`);
  }
  const [certData, keyData] = ["clientCertificateData", "clientKeyData"]
    .map((key) => textAt(status, [key]))
    .map((pem) => pem && btoa(pem));
  const token = textAt(status, ["token"]);
  if (!token && !certData) throw new Error(`the exec plugin ${command} gave neither a token nor a certificate`);
  return compact({
    token,
    certData,
    keyData,
    until: Date.parse(textAt(status, ["expirationTimestamp"]) ?? "") || Infinity,
  });
}
