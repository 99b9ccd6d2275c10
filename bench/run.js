// Measures each job beside its peer, then at ten times its input. Exits with 1 if a ratio is over its limit.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { convert, isDeclarativeConfig } from "otel-crdgen";
import { parse } from "yaml";
import { growth, measureGrowth } from "./growth.js";
import { CLI, configDir, exampleText, manifestFiles, manifestList, newFolder, schemaFile, stored } from "./inputs.js";
import { node, race, repeated } from "./measure.js";
import { startEcho, startServe } from "./servers.js";
import { compare, printHead, within } from "./table.js";

printHead();

const generate = (...flags) => node([CLI, "generate", "--out", newFolder(), ...flags]);
const json2ts = () =>
  node(["node_modules/json-schema-to-typescript/dist/src/cli.js", schemaFile, join(newFolder(), "types.ts")]);
compare("`generate`", await race(generate, json2ts, 15), 2);
within("`generate`, peak memory", generate().mebibytes, 400, "MiB");

const config = parse(readFileSync(join(configDir, "examples/otel-sdk-config.yaml"), "utf8"));
const sdkValidator = createRequire(import.meta.url)(
  "../node_modules/@opentelemetry/configuration/build/src/generated/validator.js",
);
compare(
  "structural validation",
  await race(
    repeated(50_000, () => isDeclarativeConfig(config)),
    repeated(50_000, () => sdkValidator(config)),
  ),
  1.25,
);

const [alpha, declarative] = ["v1alpha1.yaml", "declarative.yaml"].map((name) => stored(parse(exampleText(name))));
for (const [name, object, to] of [
  ["converting to v1beta1", alpha, "v1beta1"],
  ["converting back", convert(alpha, "v1beta1"), "v1alpha1"],
  ["converting a config to v1alpha1", declarative, "v1alpha1"],
  ["converting a config back", convert(declarative, "v1alpha1"), "v1beta1"],
]) {
  const text = JSON.stringify(object);
  const parsed = JSON.parse(text);
  compare(
    name,
    await race(
      repeated(50_000, () => convert(parsed, to)),
      repeated(50_000, () => JSON.stringify(JSON.parse(text))),
    ),
    1,
  );
}

function review(count) {
  const kinds = [convert(alpha, "v1beta1"), declarative, parse(exampleText("env-config.yaml"))];
  const objects = Array.from({ length: count }, (_, index) => stored(kinds[index % 3], index));
  const request = { uid: "1", desiredAPIVersion: "opentelemetry.io/v1alpha1", objects };
  return Buffer.from(JSON.stringify({ apiVersion: "apiextensions.k8s.io/v1", kind: "ConversionReview", request }));
}
const [serve, echo, large, small] = [await startServe(), await startEcho(), review(10_000), review(1000)];
compare(
  "ConversionReview of 10,000",
  await race(
    () => serve.post(large),
    () => echo.post(large),
    25,
  ),
  1.5,
);
const reviewGrowth = await race(
  () => serve.post(large),
  () => serve.post(small),
  25,
);
for (const server of [serve, echo]) server.stop();

const importing = (name) => () => {
  const program = `const start = performance.now(); await import("${name}"); console.log(performance.now() - start)`;
  return Number(node(["--input-type=module", "--eval", program]).stdout);
};
compare("importing the root", await race(importing("otel-crdgen"), importing("@opentelemetry/configuration"), 15), 1);

const manifests = manifestFiles(1000);
const parseAll = `const folder = ${JSON.stringify(manifests)}, yaml = require("yaml");
  for (const name of fs.readdirSync(folder)) yaml.parse(fs.readFileSync(path.join(folder, name), "utf8"));`;
compare(
  "`validate` on 1,000 files",
  await race(
    () => node([CLI, "validate", manifests]),
    () => node(["--eval", parseAll]),
    21,
  ),
  1.5,
);

const onLts = ["test/package/on-lts.sh", "node", "--print", "process.execPath"];
const lts = execFileSync("bash", onLts, { encoding: "utf8", stdio: "pipe" }).trim();
const kubeconform = ["-strict", "-schema-location", "generated/{{.ResourceKind}}.schema.json"];
for (const [count, folder, binary, limit] of [
  ["1,000", manifests, process.execPath, 2],
  ["1,000", manifests, lts, 1.4],
  ["10,000", manifestFiles(10_000), lts, 1],
])
  compare(
    `\`validate\` against kubeconform, ${count} files, Node ${node(["--version"], 0, binary).stdout.trim()}`,
    await race(
      () => node([CLI, "validate", folder], 0, binary),
      () => void execFileSync(".cache/cluster/kubeconform", [...kubeconform, folder]),
      folder === manifests ? 21 : 7,
    ),
    limit,
  );

const largest = manifestList(Infinity);
const onList = { validate: [CLI, "validate", largest], convert: [CLI, "convert", largest, "--to", "v1beta1"] };
within("`validate` on a 32 MiB List, peak memory", node(onList.validate).mebibytes, 500, "MiB");
compare(
  "`convert` on that List",
  await race(
    () => node(onList.convert),
    () => node(onList.validate),
    5,
  ),
  3,
);
within("`convert` on that List, peak memory", node(onList.convert).mebibytes, 700, "MiB");

measureGrowth(alpha);
growth("`serve`: a review of 10,000", reviewGrowth[0] / reviewGrowth[1]);
