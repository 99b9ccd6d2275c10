/** Keeps the server's certificate in step with its files. */
import { createPrivateKey, X509Certificate } from "node:crypto";
import { createSecureContext } from "node:tls";
import { InputError, reasonOf } from "../../helpers/errors/errors.js";
import { readTextFile } from "../../helpers/files/files.js";
import { log } from "../monitoring/log.js";

export interface KeyPair {
  cert: string;
  key: string;
}

/** Polling, because the kubelet swaps a Secret's files through symbolic links, which file watchers miss. */
const POLL_MS = 1000;

export function readKeyPair(certFile: string, keyFile: string, current?: KeyPair): KeyPair {
  const pair = { cert: readTextFile(certFile), key: readTextFile(keyFile) };
  if (pair.cert === current?.cert && pair.key === current.key) return current;
  try {
    if (!new X509Certificate(pair.cert).checkPrivateKey(createPrivateKey(pair.key)))
      throw new Error("they do not match");
    createSecureContext(pair);
  } catch (error) {
    throw new InputError(certFile, undefined, `not a usable certificate with the key ${keyFile}: ${reasonOf(error)}`);
  }
  return pair;
}

/** Calls `use` with each new pair. While the files are unusable, as halfway through an update, the old pair stays. */
export function watchKeyPair(certFile: string, keyFile: string, first: KeyPair, use: (pair: KeyPair) => void): void {
  let [current, lastProblem] = [first, ""];
  const poll = (): void => {
    try {
      const pair = readKeyPair(certFile, keyFile, current);
      lastProblem = "";
      if (pair === current) return;
      use(pair);
      current = pair;
      log("certificate reloaded");
    } catch (error) {
      if (reasonOf(error) !== lastProblem) log("keeping the old certificate", { reason: reasonOf(error) });
      lastProblem = reasonOf(error);
    }
  };
  setInterval(poll, POLL_MS).unref();
}
