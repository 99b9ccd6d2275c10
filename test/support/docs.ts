import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect } from "vitest";
import { bin, root } from "./cli.js";

/** The fenced blocks of a page that have this language, without their indentation. */
export const blocks = (page, language) => fenced(readFileSync(join(root, page), "utf8"), language);

function fenced(text, language) {
  const found = text.matchAll(new RegExp(`^( *)\`\`\`${language}\\n([^]*?)^\\1\`\`\``, "gm"));
  return [...found].map(([, indent, code]) => code.replaceAll(new RegExp(`^${indent}`, "gm"), ""));
}

/** The `sh` blocks between a heading and the next one of any level. */
export function scriptsUnder(page, heading) {
  const text = readFileSync(join(root, page), "utf8");
  const [, section] = new RegExp(`^#+ ${heading}\\n([^]*?)(?=^##+ |(?![^]))`, "m").exec(text);
  return fenced(section, "sh");
}

/** The blocks whose first line has `name=VALUE` after the language. */
export const markedBlocks = (page, name) =>
  [
    ...readFileSync(join(root, page), "utf8").matchAll(new RegExp(`^\`\`\`\\w+ ${name}=(.*)\\n([^]*?)^\`\`\``, "gm")),
  ].map(([, value, code]) => ({ value, code }));

/** Put before a script, this makes `npx otel-crdgen` the built command line in any folder. */
export const NPX = `npx() { shift; "${process.execPath}" "${bin}" "$@"; }\n`;

const CUT = "[...]";
const literal = (line) => line.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** Runs each command of a page's console blocks. It must print exactly what is shown, from its start, but for the cuts. */
export async function checkConsoleBlocks(page, { env = {}, cwd = root } = {}) {
  const examples = blocks(page, "console").flatMap((block) => block.split(/^\$ /m).slice(1));
  expect(examples.length).toBeGreaterThan(0);
  for (const [command, ...shown] of examples.map((text) => text.trimEnd().split("\n"))) {
    const options = { cwd, env: { PATH: process.env.PATH, ...env } };
    const printed = await new Promise((resolve) => {
      execFile("sh", ["-c", `${NPX}${command} 2>&1`], options, (_error, stdout) => resolve(stdout));
    });
    expect(shown[0] ?? CUT, command).not.toBe(CUT);
    const lines = shown.map((line) => (line === CUT ? "[^]+?" : line.split(CUT).map(literal).join(".+")));
    expect(printed.trimEnd(), command).toMatch(new RegExp(`^${lines.join("\n")}$`));
  }
}

/** The Markdown files of a folder, of its docs/, and the overviews of its source. */
export const pagesIn = (folder) =>
  [
    ...readdirSync(folder),
    ...readdirSync(join(folder, "docs"), { recursive: true }).map((name) => `docs/${name.replaceAll(sep, "/")}`),
    ...["generator", "repository", "runtime", "server"].map((name) => `${name}/README.md`),
  ].filter((page) => page.endsWith(".md") && existsSync(join(folder, page)));

/** The links in those pages that lead to no file or no heading. */
export function brokenLinks(folder) {
  const read = (path) => readFileSync(join(folder, path), "utf8");
  const anchorsOf = (page) =>
    read(page)
      .match(/(?<=^#+ ).*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  return pagesIn(folder).flatMap((page) =>
    [
      ...read(page)
        .replace(/```[\s\S]*?```|`[^`\n]*`/g, "")
        .matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g),
    ].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(join(folder, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page} ${link}`;
    }),
  );
}
