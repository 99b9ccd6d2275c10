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
      : [
          `## ${title}`,
          `${counts}.`,
          ...sections.map(({ heading, changes }) => markdownSection(heading, changes, report.input)),
        ];
  return `${[...parts, ...(report.notes ?? []), ...gapSections(report, format)].join("\n\n")}\n`;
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

function textLines({ subject, detail, paths, impact, stored, translatable }: Change): string[] {
  const fates = `stored objects: ${stored.standard} in the standard channel, ${stored.experimental} in the experimental one`;
  const places = impact === "compatible" ? paths.slice(0, 1) : paths;
  const notes = [
    ...places.map((path) => `at ${path}`),
    ...(impact !== "compatible" && paths.length > 0 ? [fates] : []),
    ...(translatable === undefined
      ? []
      : [`the telemetry schema ${translatable ? "translates" : "cannot translate"} this`]),
  ];
  return [`  ${subject}: ${detail}`, ...notes.map((note) => `      ${note}`)];
}

const text = (words: string): string => words.replace(/[\\|*_<[`$]/g, "\\$&").replaceAll("\n", " ");
const code = (name: string): string => `\`${name.replace(/[`\n]/g, " ").replaceAll("|", "\\|")}\``;

type Columns = Record<string, (change: Change) => string>;
const OF_SCHEMAS: Columns = {
  Where: ({ paths }) => paths.map(code).join("<br>"),
  "Stored, standard": ({ stored }) => stored.standard,
  "Stored, experimental": ({ stored }) => stored.experimental,
};
const OF_CONVENTIONS: Columns = {
  "The telemetry schema translates it": ({ translatable }) =>
    translatable === undefined ? "" : translatable ? "yes" : "no",
};

function markdownSection(heading: string, changes: Change[], input: DiffReport["input"]): string {
  const columns: Columns = {
    What: ({ subject }) => code(subject),
    Change: ({ detail }) => text(detail),
    ...(input === "semconv" ? OF_CONVENTIONS : OF_SCHEMAS),
  };
  const rows = changes.map((change) => Object.values(columns).map((cell) => cell(change)));
  const table = [Object.keys(columns), Object.keys(columns).map(() => "---"), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
  if (heading !== HEADINGS.compatible) return `### ${heading}\n\n${table}`;
  return `<details><summary>${heading}</summary>\n\n${table}\n\n</details>`;
}
