import type { Model } from "../../model/model.js";
import type { OutputFile } from "../output.js";
import { emitApiTypes } from "./api-types.js";
import { emitConfigTypes } from "./config-types.js";
import { emitConversion } from "./conversion.js";

/** The files that need the TypeScript compiler. */
export async function emitTypeScript(model: Model): Promise<OutputFile[]> {
  return [...(await emitConfigTypes(model)), ...(await emitApiTypes(model)), ...emitConversion(model)];
}
