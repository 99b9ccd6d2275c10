import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { type Command, Option } from "commander";
import { stringifyJson } from "../../generated/json.js";
import { UsageError } from "../../helpers/errors/errors.js";
import { readStatusFile } from "../../repository/status.js";
import { describeFinding, isError } from "../../runtime/findings/finding.js";
import type { InjectionLanguage } from "../../runtime/objects/instrumentation.js";
import { ClusterStatus, type StatusReport } from "../../runtime/status/cluster-status.js";
import { apiOf } from "../../server/cluster/api.js";
import { kubeconfigFiles, openConnection } from "../../server/cluster/connection.js";
import { readStatus } from "../../server/cluster/read-status.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import { ignoreOption } from "./options/ignore.js";
import { declarativeLanguagesOption } from "./options/languages.js";

interface Flags {
  namespace?: string;
  allNamespaces?: boolean;
  kubeconfig?: string;
  context?: string;
  declarativeLanguages?: InjectionLanguage[];
  ignore?: string[];
  strict?: boolean;
  format: "text" | "json";
}

export function define(command: Command, io: Io): void {
  command
    .argument("[file]", "the output of kubectl get --output json, or - for standard input (default: the cluster)")
    .option("-n, --namespace <name>", "only this namespace (default: that of the context, or all that a file has)")
    .addOption(new Option("-A, --all-namespaces", "every namespace").conflicts("namespace"))
    .option("--kubeconfig <file>", "default: KUBECONFIG, or ~/.kube/config, or the pod's service account")
    .option("--context <name>", "a context of the kubeconfig (default: the current one)")
    .addOption(declarativeLanguagesOption())
    .addOption(ignoreOption())
    .option("--strict", "fail on warnings about Instrumentations too")
    .addOption(new Option("--format <format>", "the form of the report").choices(["text", "json"]).default("text"))
    .action(async (path: string | undefined, flags: Flags) => {
      if (path !== undefined && (flags.kubeconfig || flags.context))
        throw new UsageError("--kubeconfig and --context are for a cluster, not for a file");
      const status = new ClusterStatus(flags.declarativeLanguages);
      if (path !== undefined) await readStatusFile(io, status, path, flags.namespace);
      const all = status.report(path === undefined ? await fromCluster(io, status, flags) : flags.namespace);
      const findings = all.findings.filter(({ code }) => !flags.ignore?.includes(code));
      // The commands must reach the cluster that was read.
      const where = (["kubeconfig", "context"] as const).flatMap((name) =>
        flags[name] ? ` --${name} ${quoted(flags[name])}` : [],
      );
      const report = { ...all, findings, restarts: all.restarts.map((line) => line + where.join("")) };
      io.print(flags.format === "json" ? `${stringifyJson(report, 2)}\n` : asText(report));
      if (report.workloads.length === 0) io.tell("No running pod asks for instrumentation.");
      const needsAttention =
        report.workloads.some(({ state }) => state !== "current") ||
        findings.some((found) => flags.strict || isError(found) || !found.about.startsWith("Instrumentation "));
      io.exitCode = needsAttention ? 1 : 0;
    });
  addExamples(command, "--all-namespaces", "--namespace shop --format json");
}

const quoted = (word: string): string => (/^[\w@:./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** Returns the namespace that was read, unless that is all of them. */
async function fromCluster(io: Io, status: ClusterStatus, flags: Flags): Promise<string | undefined> {
  const named = flags.kubeconfig ? [flags.kubeconfig] : kubeconfigFiles(io.env);
  const files =
    named.length > 0
      ? named.map((file) => io.path(file))
      : [join(io.env.HOME ?? homedir(), ".kube/config")].filter(existsSync);
  if (files.length === 0 && !io.env.KUBERNETES_SERVICE_HOST)
    throw new UsageError(
      "found no cluster: set KUBECONFIG or --kubeconfig, or pipe kubectl get --output json into status -",
    );
  const connection = await openConnection(files, flags.context);
  const namespace = flags.allNamespaces ? undefined : (flags.namespace ?? connection.namespace);
  await readStatus(apiOf(connection), status, {
    namespace,
    onWarning: (text) => io.warn(text),
    onProgress: (what, count) => io.progress(what, count),
  });
  return namespace;
}

function asText({ workloads, findings, restarts }: StatusReport): string {
  const rows = [
    ["NAMESPACE", "WORKLOAD", "CONTAINER", "OBJECT", "LANGUAGE", "AGENT", "PODS", "STATE"],
    ...workloads.map(
      ({ namespace, kind, name, container = "-", object = "-", language, agent = "-", pods, state, reason }) => [
        namespace,
        `${kind.toLowerCase()}/${name}`,
        container,
        object,
        language,
        agent.replace(/^.*\//, ""),
        String(pods),
        reason ? `${state}: ${reason}` : state,
      ],
    ),
  ];
  const widths = rows.reduce(
    (most, row) => row.map((cell, column) => Math.max(cell.length, most[column] ?? 0)),
    [] as number[],
  );
  const sections = [
    workloads.length > 0
      ? rows.map((row) =>
          row
            .map((cell, column) => cell.padEnd(widths[column] ?? 0))
            .join("  ")
            .trimEnd(),
        )
      : [],
    findings.map((found) => `${found.about}: ${found.severity}: ${describeFinding(found)} [${found.code}]`),
    restarts,
  ];
  const printable = (line: string): string => `${line.replace(/\p{Cc}/gu, " ")}\n`;
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(printable).join(""))
    .join("\n");
}
