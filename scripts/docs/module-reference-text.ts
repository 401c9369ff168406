import type { Module } from "../../src/module/define-module.ts";
import { describeSchema, type ParamDescription } from "../../src/settings/describe.ts";
import type { Catalog } from "../../src/settings/param-types.ts";
import { printRange } from "../../src/settings/print.ts";

const INTRODUCTION = `# Modules

\`npm run docs\` generates this page from the modules' declarations; \`tapline modules NAME\` prints the same.

An **overlay** leaves or reworks the picture below it, and draws with the texture of a \`compose\`. A **simulation** steps at
60 Hz. The randomizer and \`all\` skip builtin, hermetic and experimental modules. Each tap is a Rocket track, and its range
is a hint; \`auto\` means that the module animates it until it is set or keyed. Sizes in pixels count at 1080 lines.`;

function cell(text: string): string {
  return text.replaceAll("|", "\\|");
}

function paramRows(param: ParamDescription, prefix = ""): string[] {
  const { key, kind, taps, choices, range, description, each = [] } = param;
  const [tap, ...more] = taps;
  const parts = more.map((name) => name.slice(name.lastIndexOf(".")));
  const ranged = tap !== undefined && kind !== "color" && kind !== "bool";
  const cells = [
    `${prefix}\`${key}\``,
    `\`${param.default}\``,
    choices?.join(", ") ?? (ranged ? `${kind}, ${printRange(range)}` : kind),
    tap === undefined ? "" : `\`${[tap, ...parts].join(" ")}\``,
    description,
  ];
  return [`| ${cells.map(cell).join(" | ")} |`, ...each.flatMap((item) => paramRows(item, "on each: "))];
}

function section(module: Module): string {
  const { name, description, overlay, simulation, flag, params } = describeSchema(module);
  const traits = [overlay && "overlay", simulation && "simulation", flag].filter(Boolean).join(", ");
  const table = [
    "| Setting | Default | Values | Tap | Meaning |",
    "|---|---|---|---|---|",
    ...params.flatMap((param) => paramRows(param)),
  ];
  return [
    `## ${name}`,
    `${description}${traits && ` (${traits})`}.`,
    `![${name}](pictures/${name}.jpg)`,
    ...(module.example ? [`Shown: \`${module.example}\``] : []),
    ...(params.length > 0 ? [table.join("\n")] : []),
  ].join("\n\n");
}

export function moduleReference(catalog: Catalog): string {
  const modules = catalog.all() as readonly Module[];
  const index = modules.map(({ name }) => `[${name}](#${name})`).join(" · ");
  return `${[INTRODUCTION, index, ...modules.map(section)].join("\n\n")}\n`;
}
