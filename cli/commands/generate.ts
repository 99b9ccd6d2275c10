import { type Command, Option } from "commander";
import { formatDiff } from "../../generator/diff/format.js";
import { generate } from "../../generator/generate.js";
import type { DownloadOptions } from "../../generator/import/download.js";
import type { GenerateOptions } from "../../generator/inputs/options.js";
import { compact } from "../../helpers/data/data.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import { addDownloadOptions, type DownloadFlags, downloadOptions, sourceOf } from "./options/download.js";

interface Flags extends DownloadFlags, Omit<GenerateOptions, keyof DownloadOptions | "webhook"> {
  webhook: boolean;
  webhookService?: string;
  webhookNamespace?: string;
  webhookPort?: number;
  webhookPath?: string;
}

export function define(command: Command, io: Io): void {
  const address = ["webhookService", "webhookNamespace", "webhookPort", "webhookPath"];
  command
    .option("--config <src>", "import the configuration schema: a checkout, a file or a version")
    .option("--semconv <src>", "import the semantic conventions")
    .option("--operator <src>", "import the operator's CRD")
    .option("--java-agent <src>", "import the Java agent's list of options")
    .option("--out <dir>", "write under this folder and leave the checkout alone")
    .option("--package", "with --out, make that folder an npm package that stands alone")
    .option("--package-name <name>", "the name of that package (default: otel-crdgen-runtime)")
    .option("--go <dir>", "also write Go types into this folder; --out remembers it")
    .option("--go-package <name>", "the name of the Go package (default: v1beta1, or otelconfig for the config alone)")
    .option("--go-config-only", "write only DeclarativeConfig and its children in Go")
    .option("--no-go", "make --out forget its Go types")
    .option("--check", "write nothing; exit 1 if anything is out of date")
    .option("--allow-breaking", "write a bump even if something stable breaks")
    .option("--upstream-descriptions", "use upstream's prose in comments and descriptions (needs --config)")
    .option("--webhook-service <name>", "the conversion webhook's Service")
    .option("--webhook-namespace <name>", "its namespace")
    .option("--webhook-port <port>", "its port", Number)
    .option("--webhook-path <path>", "its path")
    .addOption(
      new Option(
        "--no-webhook",
        "a CRD with v1beta1 alone, for an operator of your own; the released one needs v1alpha1",
      ).conflicts(address),
    )
    .action((flags: Flags) => run(io, flags));
  addDownloadOptions(command);
  addExamples(command, "--config v1.1.0", "--out build --package --go api/v1beta1");
}

async function run(io: Io, flags: Flags): Promise<void> {
  const { webhookService: service, webhookNamespace: namespace, webhookPort: port, webhookPath: path } = flags;
  const sources = Object.fromEntries(
    (["config", "semconv", "operator", "javaAgent"] as const).map((name) => [name, sourceOf(io, flags[name])]),
  );
  const webhook = flags.webhook && compact({ service, namespace, port, path });
  const { reports, stopped, total, outdated, stale } = await generate({
    ...flags,
    ...sources,
    out: io.path(flags.out),
    go: flags.go === false ? false : io.path(flags.go),
    ...downloadOptions(io, flags),
    webhook,
  });
  for (const file of outdated) io.print(`${flags.check ? "out of date" : "wrote"}: ${file}\n`);
  for (const file of stale) io.print(`${flags.check ? "stale" : "removed"}: ${file}\n`);
  for (const report of reports) io.print(`\n${formatDiff(report)}`);
  if (stopped) io.fail("this bump breaks something stable, so nothing was written; to go ahead, add --allow-breaking");
  else if (flags.check && outdated.length + stale.length > 0) {
    io.fail("the generated files are out of date; run generate again without --check");
  } else return io.tell(`${total} generated files are up to date.`);
  io.exitCode = 1;
}
