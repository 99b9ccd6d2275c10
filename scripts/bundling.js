// What makes dist/ the parts of a package that stands alone, which `generate --package` puts together.
import { readdirSync, readFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { join } from "node:path";

/** Leaves the generated modules out of the chunks, so that those of another pin can take their place. */
export const generatedApart = {
  name: "generated-apart",
  setup(build) {
    build.onResolve({ filter: /^(\.\.\/)+generated\// }, ({ path, importer }) =>
      importer.includes(join(build.initialOptions.absWorkingDir, "node_modules"))
        ? undefined
        : { path: path.replace(/^[./]+/, "#"), external: true, sideEffects: false },
    );
  },
};

/**
 * A module has no `require` for a bundled CommonJS library, and `import` would load every lazy part of one of Node's
 * own modules. Only commander asks for child_process, which it never uses here, so for `require` that is loaded on first use.
 */
export const builtInsOnDemand = {
  name: "built-ins-on-demand",
  setup(build) {
    const filter = new RegExp(`^(node:)?(${builtinModules.join("|")})$`);
    build.onResolve({ filter }, ({ path, kind }) => {
      const namespace = kind !== "require-call" ? "imported" : path.endsWith("child_process") ? "lazy" : "required";
      return { path: path.replace("node:", ""), namespace, sideEffects: false };
    });
    const load = (path) => `process.getBuiltinModule("${path}")`;
    // The bundler drops the names that nothing uses, so they are never touched.
    build.onLoad({ filter: /./, namespace: "imported" }, ({ path }) => ({
      contents: [
        `const $get = (name) => ${load(path)}[name];`,
        `export default /* @__PURE__ */ ${load(path)};`,
        ...Object.keys(process.getBuiltinModule(path)).map(
          (name) => `export const ${name} = /* @__PURE__ */ $get("${name}");`,
        ),
      ].join("\n"),
    }));
    build.onLoad({ filter: /./, namespace: "required" }, ({ path }) => ({
      contents: `module.exports = ${load(path)};`,
    }));
    build.onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => ({
      contents: `module.exports = new Proxy({}, { get: (_target, key) => ${load(path)}[key] });`,
    }));
  },
};

/** Of the Kubernetes client only `KubeConfig` is used, and not its methods that make the library's own API clients. */
export const kubeConfigAlone = {
  name: "kube-config-alone",
  setup(build) {
    build.onResolve({ filter: /^(?:\.\/gen\/index\.js|node-fetch)$/ }, ({ path, importer }) =>
      /client-node.dist.config\.js$/.test(importer) ? { path, namespace: "left-out" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "left-out" }, () => ({ contents: "module.exports = {};" }));
  },
};

/** The licence of each library that has a file among `inputs`. */
export function notices(root, inputs) {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const sections = [...new Set(folders)].sort().map((folder) => {
    const read = (name) => readFileSync(join(root, folder, name), "utf8");
    const { name, version } = JSON.parse(read("package.json"));
    const licence = readdirSync(join(root, folder)).find((file) => /^licen[cs]e/i.test(file));
    return `===== ${name} ${version} =====\n\n${read(licence).trim()}\n`;
  });
  return ["These libraries are bundled into the files beside this one.\n", ...sections].join("\n");
}
