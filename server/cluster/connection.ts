/** Finds the API server, and keeps the credentials and the connections that its requests share. */

import { existsSync, readFileSync } from "node:fs";
import type { Agent } from "node:http";
import type { RequestOptions } from "node:https";
import { delimiter, dirname, resolve } from "node:path";
import type { Cluster, KubeConfig } from "@kubernetes/client-node";
import { compact, listAt, textAt } from "../../helpers/data/data.js";
import { reasonOf, UsageError } from "../../helpers/errors/errors.js";
import { readTextFile } from "../../helpers/files/files.js";
import { parseDocuments } from "../../helpers/yaml/read.js";
import { type Credential, fromPlugin, fromTokenFile, REREAD_MS } from "./sign-in.js";

export interface Connection {
  server: string;
  /** That of the context. */
  namespace: string;
  /** The headers and the agent for a request. */
  options(): Promise<RequestOptions>;
  /** The server has refused the credential. */
  forget(): void;
}

/** After a refusal or a failed sign-in, the next sign-in waits this long, so that requests cannot each cause one. */
const PAUSE_MS = 1000;

export const kubeconfigFiles = ({ KUBECONFIG = "" }: NodeJS.ProcessEnv): string[] =>
  KUBECONFIG.split(delimiter).filter(Boolean);

/** Without files it uses the pod's service account. As for kubectl, a missing file is passed over, and the first to name something wins. */
export async function openConnection(named: readonly string[], context?: string): Promise<Connection> {
  // The package's own entry would bring a client for every API with it.
  const { KubeConfig } = await import("@kubernetes/client-node/dist/config.js");
  const config = new KubeConfig();
  const files = named.some(existsSync) ? named.filter(existsSync) : named;
  try {
    if (files.length === 0) config.loadFromCluster();
    for (const file of files.filter((one) => readFileSync(one, "utf8").trim() !== "")) {
      const part = new KubeConfig();
      part.loadFromFile(file);
      config.loadFromOptions({
        // The library takes plain HTTP only with this switch.
        clusters: [
          ...config.clusters,
          ...part.clusters.map((one) => ({
            ...one,
            skipTLSVerify: one.skipTLSVerify || one.server.startsWith("http:"),
          })),
        ],
        users: [...config.users, ...part.users],
        contexts: [...config.contexts, ...part.contexts],
        currentContext: context ?? (config.currentContext || part.currentContext),
      });
    }
    const cluster = config.getCurrentCluster();
    if (!cluster || !URL.canParse(cluster.server))
      throw new Error(`it has no ${context ? `context ${context}` : "current context"} with a server`);
    const connection = connectionOf(config, cluster, files);
    await connection.options();
    return connection;
  } catch (error) {
    // A parser's further lines quote the file, which holds credentials.
    throw new UsageError(
      `${named.join(delimiter) || "the service account"}: cannot use it: ${reasonOf(error).split("\n")[0]}`,
    );
  }
}

/** Our own way to sign in as the current user, if the library's will not do. */
function signInOf(
  config: KubeConfig,
  cluster: Cluster,
  files: readonly string[],
): (() => Promise<Credential>) | undefined {
  const user = config.getCurrentUser();
  // The library drops `tokenFile`, and forgets which file a user came from.
  const [written] = files.flatMap((file) =>
    listAt(parseDocuments(readTextFile(file), file)[0]?.value, ["users"])
      .filter((entry) => textAt(entry, ["name"]) === user?.name)
      .map((entry) => ({ folder: dirname(file), tokenFile: textAt(entry, ["user", "tokenFile"]) })),
  );
  const { folder = ".", tokenFile = textAt(user, ["authProvider", "config", "tokenFile"]) } = written ?? {};
  if (tokenFile) return () => fromTokenFile(resolve(folder, tokenFile));
  return user?.exec && !user.token ? () => fromPlugin(user.exec, cluster, folder) : undefined;
}

function connectionOf(config: KubeConfig, cluster: Cluster, files: readonly string[]): Connection {
  const [user, signIn] = [config.getCurrentUser(), signInOf(config, cluster, files)];
  let latest: RequestOptions | undefined;
  let [current, since, until] = [undefined as Promise<RequestOptions> | undefined, 0, 0];

  async function renew(): Promise<RequestOptions> {
    const { until: expiry, ...credential } = (await signIn?.()) ?? { until: Date.now() + REREAD_MS };
    if (user)
      config.users = [{ ...user, exec: undefined, ...(signIn && { authProvider: undefined }), ...compact(credential) }];
    const options: RequestOptions = {};
    await config.applyToHTTPSOptions(options);
    const tls = ({ ca, cert, key }: RequestOptions): string => [ca, cert, key].join();
    // The library makes a new agent each time, which keeps no connection.
    options.agent =
      latest && tls(latest) === tls(options)
        ? latest.agent
        : Object.assign(options.agent as Agent, { keepAlive: true });
    [latest, until] = [options, Math.max(expiry, Date.now() + PAUSE_MS)];
    return options;
  }

  return {
    server: cluster.server.replace(/\/$/, ""),
    namespace: config.getContextObject(config.currentContext)?.namespace?.trim() || "default",
    options() {
      if (!current || Date.now() >= until) {
        [since, until] = [Date.now(), Infinity];
        current = renew();
        current.catch(() => {
          until = Date.now() + PAUSE_MS;
        });
      }
      return current;
    },
    forget() {
      until = Math.min(until, since + PAUSE_MS);
    },
  };
}
