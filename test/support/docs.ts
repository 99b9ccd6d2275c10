import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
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

/** Runs each command of a page's console blocks. The lines under a command must be among those that it prints. */
export async function checkConsoleBlocks(page, env = {}) {
  const examples = blocks(page, "console").flatMap((block) => block.split(/^\$ npx otel-crdgen /m).slice(1));
  expect(examples.length).toBeGreaterThan(0);
  for (const [command, ...shown] of examples.map((text) => text.trimEnd().split("\n"))) {
    const printed = await new Promise((resolve) => {
      execFile(process.execPath, [bin, ...command.split(" ")], { cwd: root, env }, (_error, stdout, stderr) =>
        resolve(stdout + stderr),
      );
    });
    expect(shown.length, command).toBeGreaterThan(0);
    for (const line of shown) expect(printed.split("\n"), command).toContain(line);
  }
}

/** The links in the Markdown files of a folder and of its docs/ that lead to no file or no heading. */
export function brokenLinks(folder) {
  const read = (path) => readFileSync(join(folder, path), "utf8");
  const pages = [...readdirSync(folder), ...readdirSync(join(folder, "docs")).map((name) => `docs/${name}`)];
  const anchorsOf = (page) =>
    read(page)
      .match(/(?<=^#+ ).*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  return pages
    .filter((page) => page.endsWith(".md"))
    .flatMap((page) =>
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
