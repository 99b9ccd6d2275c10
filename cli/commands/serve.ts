import { type Command, InvalidArgumentError } from "commander";
import { UsageError } from "../../helpers/errors/errors.js";
import type { InjectionLanguage } from "../../runtime/objects/instrumentation.js";
import { startServer } from "../../server/server.js";
import { addExamples } from "../io/command.js";
import type { Io } from "../io/io.js";
import { declarativeLanguagesOption } from "./options/languages.js";

interface Flags {
  tlsCert: string;
  tlsKey: string;
  host?: string;
  port: number;
  conversionPath: string;
  admissionPath: string;
  maxBody: number;
  timeout: number;
  drainDelay: number;
  inject?: boolean;
  declarativeLanguages?: InjectionLanguage[];
}

const between =
  (low: number, high: number) =>
  (text: string): number => {
    if (text.trim() !== "" && Number(text) >= low && Number(text) <= high) return Number(text);
    throw new InvalidArgumentError(`Expected a number from ${low} to ${high}.`);
  };

export function define(command: Command, io: Io): void {
  command
    .requiredOption("--tls-cert <file>", "the certificate chain, in PEM; read again when it changes")
    .requiredOption("--tls-key <file>", "its private key")
    .option("--host <address>", "the address to listen on (default: all)")
    .option("--port <port>", "the port; 0 takes a free one", between(0, 65535), 9443)
    .option("--inject", "add the pod webhooks; the cluster is that of KUBECONFIG or of the service account")
    .addOption(declarativeLanguagesOption())
    .option("--conversion-path <path>", "where ConversionReviews arrive", "/convert")
    .option("--admission-path <path>", "where AdmissionReviews arrive", "/validate")
    .option("--max-body <MiB>", "the largest ConversionReview", between(0.001, 500), 128)
    .option(
      "--timeout <seconds>",
      "the time that a request may take to arrive, or to finish at shutdown",
      between(0.1, 3600),
      30,
    )
    .option(
      "--drain-delay <seconds>",
      "how long to keep serving after SIGTERM while Services catch up",
      between(0, 3600),
      5,
    )
    .action(async ({ maxBody, timeout, drainDelay, ...flags }: Flags) => {
      if (flags.declarativeLanguages && !flags.inject) throw new UsageError("--declarative-languages needs --inject");
      const server = await startServer({
        ...flags,
        tlsCert: io.path(flags.tlsCert),
        tlsKey: io.path(flags.tlsKey),
        maxBodyBytes: maxBody * 2 ** 20,
        timeoutMs: Math.ceil(timeout * 1000),
      });
      process.once("SIGTERM", () => server.drain(drainDelay * 1000));
      process.once("SIGINT", () => server.drain(0));
    });
  addExamples(command, "--tls-cert tls.crt --tls-key tls.key", "--tls-cert tls.crt --tls-key tls.key --inject");
}
