import type { Change, DiffReport, Impact } from "./change.js";

export type DiffFormat = "text" | "markdown" | "json";

const HEADINGS: Record<Impact, string> = {
  breaking: "Breaking",
  "breaking-experimental": "Breaking, but experimental",
  compatible: "Compatible",
};

export function formatDiff(report: DiffReport, format: DiffFormat = "text"): string {
  if (format === "json") return `${JSON.stringify(report, null, 2)}\n`;
  const groups = Object.entries(HEADINGS).map(([impact, heading]) => ({
    heading,
    changes: report.changes.filter((change) => change.impact === impact),
  }));
  const title = `${report.input} ${report.from} to ${report.to}`;
  const counts = groups
    .map(({ heading, changes }) => `${changes.length} ${heading.toLowerCase().replace(",", "")}`)
    .join(", ");
  const sections = groups.filter(({ changes }) => changes.length > 0);
  const parts =
    format === "text"
      ? [
          `${title}: ${counts}`,
          ...sections.map(({ heading, changes }) => [heading, ...changes.flatMap(textLines)].join("\n")),
        ]
      : [`## ${title}`, `${counts}.`, ...sections.map(({ heading, changes }) => markdownSection(heading, changes))];
  return `${[...parts, ...gapSections(report, format)].join("\n\n")}\n`;
}

function gapSections({ descriptions }: DiffReport, format: DiffFormat): string[] {
  const lists: [string, string[] | undefined][] = [
    ["No description in schemas/descriptions.yaml", descriptions?.missing],
    [
      "Upstream's text is new: check ours, then put the line into schemas/description-digests.yaml",
      descriptions?.outdated.map(({ subject, digest }) => `${subject}: "${digest}"`),
    ],
  ];
  return lists.flatMap(([heading, lines = []]) => {
    if (lines.length === 0) return [];
    const body = lines.map((line) => `${format === "text" ? "  " : "    "}${line.replace(/\s+/g, " ")}`).join("\n");
    return format === "text" ? `${heading}\n${body}` : `### ${heading}\n\n${body}`;
  });
}

function textLines({ subject, detail, paths, impact, stored }: Change): string[] {
  const fates = `stored objects: ${stored.standard} in the standard channel, ${stored.experimental} in the experimental one`;
  const places = impact === "compatible" ? paths.slice(0, 1) : paths;
  const notes = [
    ...places.map((path) => `at ${path}`),
    ...(impact !== "compatible" && paths.length > 0 ? [fates] : []),
  ];
  return [`  ${subject}: ${detail}`, ...notes.map((note) => `      ${note}`)];
}

function markdownSection(heading: string, changes: Change[]): string {
  const text = (words: string): string => words.replace(/[\\|*_<[`$]/g, "\\$&").replaceAll("\n", " ");
  const code = (name: string): string => `\`${name.replace(/[`\n]/g, " ").replaceAll("|", "\\|")}\``;
  const rows = changes.map(({ subject, detail, paths, stored }) => {
    return `| ${[code(subject), text(detail), paths.map(code).join("<br>"), stored.standard, stored.experimental].join(" | ")} |`;
  });
  const table = [
    "| What | Change | Where | Stored, standard | Stored, experimental |",
    "| --- | --- | --- | --- | --- |",
    ...rows,
  ].join("\n");
  if (heading !== HEADINGS.compatible) return `### ${heading}\n\n${table}`;
  return `<details><summary>${heading}</summary>\n\n${table}\n\n</details>`;
}
