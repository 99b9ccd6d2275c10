/** Converts one object for the API server, which may send one that nothing has validated, and takes no failure well. */
import { isDeepStrictEqual } from "node:util";
import { nestsDeeperThan, stringifyJson } from "../../generated/json.js";
import { compact } from "../../helpers/data/data.js";
import { LIMITS, TOO_DEEP } from "../../helpers/limits/limits.js";
import { describeFinding } from "../findings/finding.js";
import { withAnnotations } from "../objects/any-object.js";
import { type AnyInstrumentation, type ApiVersion, convert, GROUP, versionOf } from "../objects/instrumentation.js";
import { NOT_CONVERTED, type NotConverted, readNotConverted } from "../objects/not-converted.js";
import { annotationBytes, MAX_ANNOTATION_BYTES } from "../validation/storage-checks.js";
import { checkEnvelope } from "../validation/validate.js";
import { shorten } from "./admission-response.js";

/**
 * A write is converted for each webhook that wants the other version, and back, before its schema is checked. Such an
 * object arrives alone, and `mayBeWrite` then has its mistakes carried there and back, so that they are refused.
 */
export function convertObject(source: AnyInstrumentation, to: ApiVersion, mayBeWrite: boolean): AnyInstrumentation {
  const from = versionOf(source);
  if (from === to || !from) return source;
  const mark = readNotConverted(source);
  if (mark?.apiVersion === `${GROUP}/${to}` && mark.spec !== undefined)
    return withAnnotations({ ...convert(source, to), spec: mark.spec } as AnyInstrumentation, {
      [NOT_CONVERTED]: undefined,
    });

  if (mayBeWrite && nestsDeeperThan(source, LIMITS.nesting)) return withoutConfig(source, to);
  let converted: AnyInstrumentation;
  try {
    converted = convert(source, to);
  } catch (error) {
    if (error instanceof RangeError) return withoutConfig(source, to);
    throw error;
  }
  // Server-side apply sends objects whose metadata is only our annotation, and the server takes none back without any.
  converted.metadata ??= {};
  if (isTooLarge(converted))
    return marked(converted, { reason: `its annotations would pass ${MAX_ANNOTATION_BYTES} bytes` });
  const [mistake] = mayBeWrite ? checkEnvelope(source) : [];
  if (!mistake || isDeepStrictEqual(convert(converted, from).spec, source.spec)) return converted;
  const reason = shorten(describeFinding(mistake), 256);
  // Conversion's own annotation would not be read back, and would stay behind as a damaged one.
  const plain = { ...converted, metadata: source.metadata };
  const whole = withMark(plain, { reason, apiVersion: source.apiVersion, spec: source.spec });
  return isTooLarge(whole) ? marked(plain, { reason }) : whole;
}

/** Only a config can be nested without bound. */
function withoutConfig(source: AnyInstrumentation, to: ApiVersion): AnyInstrumentation {
  const spec = compact({ ...source.spec, declarativeConfig: undefined });
  return marked(convert({ ...source, spec } as AnyInstrumentation, to), { reason: `it is ${TOO_DEEP}` });
}

function isTooLarge({ metadata }: AnyInstrumentation): boolean {
  let characters = 0;
  for (const key in metadata?.annotations) characters += key.length + (metadata.annotations[key]?.length ?? 0);
  return 3 * characters > MAX_ANNOTATION_BYTES && annotationBytes(metadata) > MAX_ANNOTATION_BYTES;
}

const withMark = (object: AnyInstrumentation, mark: NotConverted): AnyInstrumentation =>
  withAnnotations(object, { [NOT_CONVERTED]: stringifyJson(mark) });

/** With the mark, and without its largest annotations as far as that is needed. */
function marked(object: AnyInstrumentation, mark: NotConverted): AnyInstrumentation {
  const sizes = Object.entries(object.metadata?.annotations ?? {})
    .filter(([key]) => key !== NOT_CONVERTED)
    .map(([key, text]) => [key, Buffer.byteLength(key + text)] as const);
  const result = withMark(object, mark);
  let excess = annotationBytes(result.metadata) - MAX_ANNOTATION_BYTES;
  const dropped: [string, undefined][] = [];
  for (const [key, bytes] of sizes.sort(([, a], [, b]) => b - a)) {
    if (excess <= 0) break;
    dropped.push([key, undefined]);
    excess -= bytes;
  }
  return withAnnotations(result, Object.fromEntries(dropped));
}
