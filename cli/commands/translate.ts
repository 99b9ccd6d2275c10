import { once } from "node:events";
import type { Command } from "commander";
import { stringifyJson } from "../../generated/json.js";
import { InputError, UsageError } from "../../helpers/errors/errors.js";
import { readTextFile } from "../../helpers/files/files.js";
import { parseTelemetrySchema } from "../../helpers/telemetry-schema/schema.js";
import { displayName } from "../../repository/files/input.js";
import { readJsonValues } from "../../repository/files/json-stream.js";
import { isError } from "../../runtime/findings/finding.js";
import { pinnedSchema } from "../../runtime/semconv/names.js";
import { MalformedPayload } from "../../runtime/semconv/otlp.js";
import { findVersion } from "../../runtime/semconv/translate-attributes.js";
import { translateOtlp } from "../../runtime/semconv/translate-otlp.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import { tellFindings } from "../io/report.js";

interface Flags {
  to: string;
  from?: string;
  schema?: string;
}

/** Each message is shown once. Past this many the memory of them starts afresh, so that it cannot grow. */
const REMEMBERED = 1000;

export function define(command: Command, io: Io): void {
  command
    .argument("<file>", "OTLP/JSON: one payload, or one on each line; - for standard input")
    .requiredOption("--to <version>", "the version to translate to")
    .option("--from <version>", "the version to assume where there is no schema URL")
    .option("--schema <file>", "a telemetry schema file of your own")
    .action((path: string, flags: Flags) => run(io, path, flags));
  addExamples(command, "examples/spans.json --to 1.44.0");
}

async function run(io: Io, path: string, { to, from, schema: schemaFile }: Flags): Promise<void> {
  const schema =
    schemaFile === undefined ? pinnedSchema : parseTelemetrySchema(readTextFile(io.path(schemaFile)), schemaFile);
  const unknown = [to, from].find((version) => version !== undefined && !findVersion(version, schema));
  if (unknown !== undefined) {
    throw new UsageError(
      `${unknown} is not a version of ${schema.family}, which has ${schema.versions[0]} to ${schema.versions.at(-1)}`,
    );
  }
  const file = displayName(path);
  const told = new Set<string>();
  for await (const { value, line, multiline } of readJsonValues(io, path)) {
    let result: ReturnType<typeof translateOtlp>;
    try {
      result = translateOtlp(value, { to, from, schema });
    } catch (error) {
      throw error instanceof MalformedPayload ? new InputError(file, { line, column: 1 }, error.message) : error;
    }
    if (told.size > REMEMBERED) told.clear();
    const fresh = result.findings.filter(({ message }) => !told.has(message) && told.add(message));
    tellFindings(
      io,
      fresh.map((found) => ({ file, line, column: 1, ...found })),
    );
    if (result.findings.some(isError)) io.exitCode = 1;
    io.progress("Lines translated", line);
    if (!io.print(`${stringifyJson(result.payload, multiline ? 2 : undefined)}\n`)) await once(io.stdout, "drain");
  }
}
