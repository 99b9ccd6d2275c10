// Which folder may import which. docs/internals/architecture.md explains the layout, and `npm run lint` holds the source to it.

/**
 * For each top folder: the others that it may use, its libraries, and its rooms in layers from the bottom up. A room
 * may use only the layers below its own. Only its entry points may lie loose in it, above all of its rooms.
 */
export const HOUSE = {
  helpers: {
    uses: [],
    libraries: /^(?:yaml$|node:)/,
    layers: [["errors", "http", "limits", "versions"], ["data"], ["yaml", "files"], ["telemetry-schema"]],
  },
  generator: {
    uses: ["helpers"],
    libraries: /./,
    entries: ["index", "generate", "compare"],
    layers: [["model"], ["import", "emit", "diff"], ["inputs", "compiler", "standalone"], ["outputs"]],
  },
  runtime: {
    uses: ["helpers", "generated"],
    // It is pure, so it gets neither Node's nor our own file access.
    except: ["helpers/files"],
    libraries: /^(?:yaml|node:util|node:crypto)$/,
    entries: ["index"],
    layers: [
      ["findings", "objects"],
      ["sdk-config"],
      ["entities", "kubernetes", "schema-errors"],
      ["migration", "semconv"],
      ["agents"],
      ["validation"],
      ["container-plan"],
      ["selection"],
      ["env-to-config", "pod-amendment", "workloads"],
      ["status", "webhook"],
    ],
  },
  server: {
    uses: ["helpers", "runtime"],
    libraries: /^(?:node:|prom-client$|@kubernetes\/client-node\b)/,
    entries: ["server", "worker"],
    layers: [["monitoring"], ["cluster"], ["reviews"], ["http"]],
  },
  repository: {
    uses: ["helpers", "generated", "runtime"],
    libraries: /^(?:node:|(?:diff|ignore|yaml)$)/,
    entries: ["validate", "convert", "migrate", "render", "status", "wrap"],
    layers: [["files"], ["documents"], ["kustomize"], ["scan"], ["rewrite"]],
  },
  cli: {
    uses: ["helpers", "generated", "generator", "repository", "runtime", "server"],
    libraries: /^(?:node:|commander$)/,
    entries: ["main", "standalone", "compile-cache", "process", "run", "command-table", "all-commands"],
    layers: [["io"], ["commands"]],
  },
};

function placeOf(path) {
  const [top, room, more] = path.split("/");
  const layers = HOUSE[top]?.layers ?? [];
  if (more === undefined) {
    const isEntry = HOUSE[top]?.entries?.includes(room.replace(/\.[jt]s$/, ""));
    return { top, name: `${top}/`, level: isEntry ? layers.length : -1 };
  }
  return { top, name: `${top}/${room}`, level: layers.findIndex((rooms) => rooms.includes(room)) };
}

/** Why a file may not lie where it does, if it may not. */
export const placeProblem = (file) =>
  placeOf(file).level < 0 ? "scripts/layers.js names it neither as an entry point nor in a room" : undefined;

/** Why a file may not import this, if it may not. `target` is a path from the root, or the name of a library. */
export function importProblem(file, target, isLibrary) {
  const from = placeOf(file);
  const { uses, except = [], libraries } = HOUSE[from.top];
  if (isLibrary) return libraries.test(target) ? undefined : `${from.top}/ may not use ${target}`;
  const to = placeOf(target);
  const isAllowed =
    to.top === from.top
      ? to.name === from.name || to.level < from.level
      : uses.includes(to.top) && !except.includes(to.name);
  return isAllowed ? undefined : `${from.name} may not import ${to.name}`;
}
