/** The commands that need no generator. Each is a file in `commands/`, and only the one that was called is loaded. */
import type { CommandTable } from "./io/command.js";

export const RUNTIME_COMMANDS: CommandTable = {
  validate: ["Check Instrumentation manifests and SDK config files", () => import("./commands/validate.js")],
  convert: ["Convert manifests between v1alpha1 and v1beta1", () => import("./commands/convert.js")],
  wrap: ["Turn an SDK config file into a v1beta1 manifest", () => import("./commands/wrap.js")],
  migrate: ["Bring an older file_format up to the pinned one", () => import("./commands/migrate.js")],
  render: ["Show what a container would get from an Instrumentation", () => import("./commands/render.js")],
  status: ["Show which pods of a cluster have old or missing settings", () => import("./commands/status.js")],
  translate: ["Translate OTLP/JSON between semantic-convention versions", () => import("./commands/translate.js")],
  serve: ["Run the conversion, admission and pod webhooks", () => import("./commands/serve.js")],
};
