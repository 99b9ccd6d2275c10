/** Replaces files with their new texts, all or none. */

import { encodeLike } from "../../helpers/files/decode.js";
import { writeFiles } from "../../helpers/files/write-files.js";
import type { Host } from "../files/host.js";
import type { InputFile } from "../files/input.js";
import { uninterrupted } from "../files/interrupts.js";

/** `texts` have the line ends and the byte-order mark of the old files. */
export function writeTexts(io: Host, texts: ReadonlyMap<InputFile, string>): void {
  const names = new Map([...texts.keys()].map(({ name }) => [io.path(name), name]));
  const contents = new Map([...texts].map(([file, text]) => [io.path(file.name), encodeLike(file.bytes, text)]));
  uninterrupted(() => {
    for (const [path, loss] of writeFiles(contents)) io.warn(`${names.get(path)}: ${loss}`);
  });
}
