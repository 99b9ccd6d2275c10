/** What a caller can ask of `generate`. */

import type { DownloadOptions } from "../import/download.js";
import type { InputName } from "../model/facts.js";
import type { GoSettings, Webhook } from "../model/settings.js";

export interface GenerateOptions
  extends GoSettings,
    DownloadOptions,
    Partial<Record<Exclude<InputName, "java-agent">, string>> {
  /** The source of the Java agent's options. */
  javaAgent?: string;
  /** Where the output goes. Default: the checkout. */
  out?: string;
  /** Make `out` an npm package that stands alone. A folder that is one already stays one. */
  package?: boolean;
  packageName?: string;
  /** Also write a Go package into this folder. `out` remembers it for later runs, until this is `false`. */
  go?: string | false;
  /** Only report what is out of date. */
  check?: boolean;
  /** Write into the checkout even if something stable breaks. */
  allowBreaking?: boolean;
  /** Overrides of the conversion webhook's address, or `false` for a CRD with v1beta1 alone. */
  webhook?: Partial<Webhook> | false;
  /** Use upstream's prose for doc comments and CRD descriptions. Needs `config`. */
  upstreamDescriptions?: boolean;
}
