/** What `--write`, `--diff` and `--check` do with the new text of files. */

import { encodeLike, rawText } from "../../helpers/files/decode.js";
import { writeFiles } from "../../helpers/files/write-files.js";
import type { InputFile } from "../io/input.js";
import { uninterrupted } from "../io/interrupts.js";
import type { Io } from "../io/io.js";
import { unifiedDiff } from "./line-diff.js";

export interface DeliveryFlags {
  write?: boolean;
  diff?: boolean;
  check?: boolean;
}

/** `texts` have the line ends and the byte-order mark of the old files. */
export function deliver(io: Io, texts: ReadonlyMap<InputFile, string>, { write, diff, check }: DeliveryFlags): void {
  if (write) {
    const names = new Map([...texts.keys()].map(({ name }) => [io.path(name), name]));
    const contents = new Map([...texts].map(([file, text]) => [io.path(file.name), encodeLike(file.bytes, text)]));
    uninterrupted(() => {
      for (const [path, loss] of writeFiles(contents)) io.warn(`${names.get(path)}: ${loss}`);
    });
  }
  for (const [{ name, bytes }, text] of texts) {
    if (diff) io.print(unifiedDiff(name, rawText(bytes), text));
    if (write || check) io.tell(`${write ? "wrote" : "would change"}: ${name}`);
  }
  if (check && texts.size > 0) io.exitCode = 1;
}
