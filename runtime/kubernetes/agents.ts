/** How the released operator installs each language's agent, as far as a pod shows it. */
import type { InjectionLanguage } from "../objects/instrumentation.js";

export const ANNOTATION_PREFIX = "instrumentation.opentelemetry.io/";

/** Go's sidecar has this name, and most init containers and volumes start with it. */
export const SIDECAR = "opentelemetry-auto-instrumentation";
/** The operator's collector sidecar. It gets some of the variables that an application does. */
export const COLLECTOR = "otc-container";
export const GO_EXECUTABLE = {
  annotation: `${ANNOTATION_PREFIX}otel-go-auto-target-exe`,
  name: "OTEL_GO_AUTO_TARGET_EXE",
};

/** A variable that the operator adds the agent to, keeping the value that it had. */
export interface Loader {
  /**
   * Matches the whole value. The groups `before` and `after` are the operator's parts around the `earlier` value, and
   * `head` and `tail` are what another webhook has put around those, with their separators.
   */
  pattern: RegExp;
  separator: string;
}

export interface Agent {
  /** As in `inject-<word>`. */
  word: string;
  /** The annotation that names its containers, if not `<word>-container-names`. */
  containerNames?: string;
  /** The operator cannot instrument an init container. */
  regularOnly?: boolean;
  volumes: readonly string[];
  loaders?: Readonly<Record<string, Loader>>;
  /** Variables that only start the agent. */
  switches?: readonly string[];
  /** A variable that must be `true` before the agent reads a config file. */
  fileSwitch?: string;
  /** An annotation that selects a build of the agent, and the values that the operator knows. */
  platform?: { annotation: string; values: readonly string[] };
}

const option = (own: string): Loader => ({
  pattern: new RegExp(`^(?<earlier>.*?) ?(?<after>${own})(?<tail>\\s.*)?$`, "s"),
  separator: " ",
});
const lastOfPath = (folder: string): Loader => ({
  pattern: new RegExp(`^(?:(?<earlier>.*)[:;])?(?<after>${folder}/[^:;]*)(?<tail>[:;].*)?$`, "s"),
  separator: ":",
});
const [JAVA, PYTHON] = ["/otel-auto-instrumentation-java\\S*", "/otel-auto-instrumentation-python"];
const DOTNET = lastOfPath("/otel-auto-instrumentation-dotnet");

/** In the order in which the operator installs them. */
export const AGENTS: Readonly<Record<InjectionLanguage, Agent>> = {
  java: {
    word: "java",
    volumes: [`${SIDECAR}-java`],
    loaders: { JAVA_TOOL_OPTIONS: option(`-javaagent:${JAVA}(?: -Dotel\\.javaagent\\.extensions=${JAVA})?`) },
  },
  nodejs: {
    word: "nodejs",
    volumes: [`${SIDECAR}-nodejs`],
    loaders: { NODE_OPTIONS: option("--require /otel-auto-instrumentation-nodejs\\S*") },
  },
  python: {
    word: "python",
    volumes: [`${SIDECAR}-python`],
    loaders: {
      PYTHONPATH: {
        pattern: new RegExp(
          `^(?<head>.*?:)??(?<before>${PYTHON}/[^:]*)(?::(?<earlier>.*))?:(?<after>${PYTHON})(?<tail>:.*)?$`,
          "s",
        ),
        separator: ":",
      },
    },
    platform: { annotation: "otel-python-platform", values: ["glibc", "musl"] },
  },
  dotnet: {
    word: "dotnet",
    volumes: [`${SIDECAR}-dotnet`],
    loaders: { DOTNET_STARTUP_HOOKS: DOTNET, DOTNET_ADDITIONAL_DEPS: DOTNET, DOTNET_SHARED_STORE: DOTNET },
    switches: ["CORECLR_ENABLE_PROFILING", "CORECLR_PROFILER", "CORECLR_PROFILER_PATH", "OTEL_DOTNET_AUTO_HOME"],
    fileSwitch: "OTEL_EXPERIMENTAL_FILE_BASED_CONFIGURATION_ENABLED",
    platform: { annotation: "otel-dotnet-auto-runtime", values: ["linux-x64", "linux-musl-x64"] },
  },
  go: { word: "go", regularOnly: true, volumes: ["kernel-debug"] },
  apacheHttpd: { word: "apache-httpd", regularOnly: true, volumes: ["otel-apache-agent", "otel-apache-conf-dir"] },
  nginx: {
    word: "nginx",
    containerNames: "inject-nginx-container-names",
    regularOnly: true,
    volumes: ["otel-nginx-agent", "otel-nginx-conf-dir"],
    loaders: { LD_LIBRARY_PATH: lastOfPath("/opt/opentelemetry-webserver/agent") },
  },
  sdk: { word: "sdk", volumes: [] },
};

/** A copy of a web server's container, which has the mounts that its author gave that one. */
export const CLONE = "otel-agent-source-container-clone";

export function isInstaller(name: string): boolean {
  return name.startsWith(`${SIDECAR}-`) || name.startsWith("otel-agent-attach-") || name === CLONE;
}

/** The label or the annotation that asks for a language's agent. */
export const injectName = (language: InjectionLanguage): string =>
  `${ANNOTATION_PREFIX}inject-${AGENTS[language].word}`;
