const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs `work`, and then `cleanUp`, also if an interrupt ends the process. */
export async function withCleanUp<T>(work: () => Promise<T>, cleanUp: () => void): Promise<T> {
  const end = (signal?: NodeJS.Signals): void => {
    for (const one of SIGNALS) process.off(one, end);
    cleanUp();
    if (signal) process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, end);
  try {
    return await work();
  } finally {
    end();
  }
}

/** Holds back an interrupt until files are written, so that it finds all of them done and no temporary one left. */
export function uninterrupted(write: () => void): void {
  const release = (): void => {
    for (const signal of SIGNALS) process.off(signal, resend);
  };
  const resend = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, resend);
  try {
    write();
  } finally {
    // A signal that has arrived is handled in the next turn of the event loop.
    setImmediate(() => setImmediate(release));
  }
}
