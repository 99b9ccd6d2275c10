/** The manual's tables of flags, findings and metrics, from the code that they describe. The generator may not import that. */
import { Command, Help } from "commander";
import { ALL_COMMANDS } from "../../cli/all-commands.js";
import { Io } from "../../cli/io/io.js";
import { banner, type OutputFile } from "../../generator/emit/output.js";
import { renderTemplate } from "../../generator/emit/template.js";
import { readTextFile } from "../../helpers/files/files.js";
import { packagePath } from "../../helpers/files/package-path.js";
import { registry } from "../../server/monitoring/metrics.js";

const CODES = "runtime/findings/codes.ts";
/** A longer list of choices comes from a pin, and a bump must not outdate this page. */
const MAX_CHOICES = 8;

function page(name: string, source: string, context: object): OutputFile {
  const text = renderTemplate(`manual/${name}.md`, { banner: `${banner(source)} Run npm run docs.`, ...context });
  return { path: `docs/reference/${name}.md`, text };
}

async function flags(): Promise<OutputFile> {
  const help = new Help();
  const commands = Object.entries(ALL_COMMANDS).map(async ([name, [summary, load]]) => {
    const command = new Command("otel-crdgen").command(name);
    (await load()).define(command, new Io({ stdout: process.stdout, stderr: process.stderr }));
    for (const option of command.options) if ((option.argChoices?.length ?? 0) > MAX_CHOICES) delete option.argChoices;
    const rows = [
      ...command.registeredArguments.map((one) => ({ term: one.name(), meaning: help.argumentDescription(one) })),
      ...command.options.map((one) => ({ term: one.flags, meaning: help.optionDescription(one) })),
    ];
    return { name, summary, rows };
  });
  return page("flags", "cli/commands", { commands: await Promise.all(commands) });
}

function findings(): OutputFile {
  const entries = readTextFile(packagePath(CODES)).matchAll(/^ {2}\/\*\*(.*?)\*\/\s*"?([a-z-]+)"?: "(\w+)"/gms);
  const rows = [...entries].map(([, comment = "", code, severity]) => ({
    code,
    severity,
    meaning: comment
      .replace(/\n +\*?/g, "")
      .trim()
      .replaceAll("](docs/reference/", "](")
      .replaceAll("](docs/", "](../"),
  }));
  const [errors, warnings] = ["error", "warning"].map((wanted) => rows.filter(({ severity }) => severity === wanted));
  return page("findings", CODES, { errors, warnings });
}

function metrics(): OutputFile {
  const series = registry.getMetricsAsArray().map((metric) => {
    const { labelNames = [] } = metric as { labelNames?: string[] };
    return { ...metric, labels: labelNames.map((name) => `\`${name}\``).join(", ") };
  });
  return page("metrics", "server/monitoring/metrics.ts", { series });
}

export async function lookupPages(): Promise<OutputFile[]> {
  return [await flags(), findings(), metrics()];
}
