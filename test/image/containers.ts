// Builds an image with buildah, and runs a pod's container from it with runc, on the host's loopback.
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { filesOf } from "../support/cluster/container.js";
import { root } from "../support/paths.js";
import { mustRun } from "../support/programs.js";
import { ON_LOOPBACK, onceListening } from "../support/webhook.js";

/** Returns the image's settings and its unpacked files. No registry is asked: the base is Node and the libraries that it needs. */
export async function buildImage(context, storage) {
  const buildah = async (...args) =>
    (
      await mustRun(["buildah", "--storage-driver=vfs", `--root=${storage}/root`, `--runroot=${storage}/run`, ...args])
    ).trim();
  const node = realpathSync(join(root, ".cache/node/node_modules/.bin/node"));
  const base = await buildah("from", "scratch");
  await buildah("copy", base, node, "/usr/local/bin/node");
  for (const library of (await mustRun(["ldd", node])).match(/\/\S+(?= \()/g))
    await buildah("copy", base, realpathSync(library), library);
  await buildah("config", "--env=PATH=/usr/local/bin", base);
  await buildah("commit", "--rm", base, "localhost/base");
  await buildah(
    "build",
    "--isolation=chroot",
    "--pull-never",
    "--from=localhost/base",
    "--tag=localhost/otel-crdgen",
    context,
  );
  const { config } = JSON.parse(await buildah("inspect", "--type=image", "localhost/otel-crdgen")).OCIv1;
  return { config, files: await buildah("mount", await buildah("from", "--pull-never", "localhost/otel-crdgen")) };
}

/** The default profile of buildah's own package, for a process without capabilities. */
function defaultSeccomp() {
  const { defaultAction, defaultErrnoRet, syscalls } = JSON.parse(
    readFileSync("/usr/share/containers/seccomp.json", "utf8"),
  );
  return { defaultAction, defaultErrnoRet, syscalls: syscalls.filter(({ includes }) => !includes?.caps) };
}

/** What a kubelet and its runtime would make of a pod's one container. */
export async function startContainer({ config, files }, cluster, pod) {
  const { containers, volumes, serviceAccountName, automountServiceAccountToken } = pod.spec;
  const [{ args, volumeMounts, securityContext: context }] = containers;
  const bundle = mkdtempSync(join(cluster.folder, "bundle-"));
  const contents = {};
  for (const { name, mountPath } of volumeMounts)
    contents[mountPath] = await filesOf(
      cluster,
      pod,
      volumes.find((volume) => volume.name === name),
    );
  if (automountServiceAccountToken !== false) {
    const { users } = JSON.parse(
      readFileSync(await cluster.kubeconfigOf(pod.metadata.namespace, serviceAccountName), "utf8"),
    );
    const ca = readFileSync(join(cluster.folder, "apiserver.crt"));
    contents["/var/run/secrets/kubernetes.io/serviceaccount"] = { token: users[0].user.token, "ca.crt": ca };
  }
  const mounts = Object.entries(contents).map(([destination, texts]) => {
    const source = join(bundle, destination);
    mkdirSync(source, { recursive: true });
    for (const [name, text] of Object.entries(texts)) writeFileSync(join(source, name), text);
    return { destination, source, type: "bind", options: ["bind", "ro"] };
  });

  const uid = context.runAsUser ?? Number(config.User);
  if (context.runAsNonRoot && !(uid > 0)) throw new Error("the image does not name a user other than root by number");
  const spec = {
    ociVersion: "1.0.2",
    root: { path: files, readonly: context.readOnlyRootFilesystem },
    process: {
      args: [...config.Entrypoint, ...args, ...ON_LOOPBACK],
      env: [...config.Env, "KUBERNETES_SERVICE_HOST=127.0.0.1", `KUBERNETES_SERVICE_PORT=${cluster.port}`],
      cwd: config.WorkingDir,
      user: { uid, gid: 0 },
      noNewPrivileges: context.allowPrivilegeEscalation === false,
      ...(context.capabilities.drop.includes("ALL") && { capabilities: {} }),
    },
    mounts: [
      { destination: "/proc", type: "proc" },
      { destination: "/dev", type: "tmpfs", source: "tmpfs" },
      ...mounts,
    ],
    linux: {
      namespaces: ["mount", "pid", "ipc", "uts"].map((type) => ({ type })),
      ...(context.seccompProfile.type === "RuntimeDefault" && { seccomp: defaultSeccomp() }),
    },
  };
  writeFileSync(join(bundle, "config.json"), JSON.stringify(spec));
  const [state, id] = [`--root=${join(bundle, "state")}`, basename(bundle)];
  const server = await onceListening(spawn("runc", [state, "run", `--bundle=${bundle}`, id]));
  const { pid } = JSON.parse(await mustRun(["runc", state, "state", id]));
  const kill = () => spawnSync("runc", [state, "kill", id, "KILL"]);
  process.once("exit", kill);
  function stop(signal = "SIGKILL") {
    if (signal === "SIGKILL") kill();
    // runc passes this on, and ends with the container.
    return server.stop("SIGTERM");
  }
  return { ...server, pid, stop };
}
