import { resolve } from "node:path";
import { readDemoFile } from "../rkt/demo/demo-file.ts";
import { rktSchema } from "../rkt/rkt-settings.ts";
import { loadCatalog } from "../session/load-catalog.ts";
import { createCatalog } from "../settings/catalog.ts";
import {
  describeCatalog,
  describeSchema,
  type ParamDescription,
  type SchemaDescription,
} from "../settings/describe.ts";
import { printRange } from "../settings/print.ts";
import { resolveSettings } from "../settings/resolve.ts";
import { InputError } from "../support/errors.ts";
import { quoted, suggestion } from "../support/nearest.ts";

export async function listModules(
  name: string | undefined,
  file: string | undefined,
  options: { demo?: string; json?: boolean },
): Promise<void> {
  const modules = await loadCatalog(options.demo === undefined ? undefined : readDemoFile(options.demo));
  const catalog = createCatalog([...modules.all(), rktSchema]);
  const all = describeCatalog(catalog);
  if (name === undefined) {
    const width = Math.max(...all.map((module) => module.name.length)) + 2;
    const lines = all.map((module) => module.name.padEnd(width) + summaryOf(module));
    console.log(options.json ? JSON.stringify(all) : lines.join("\n"));
    return;
  }
  const schema = name.includes("(") ? resolveSettings(name, catalog, "/module").schema : catalog.find(name);
  const names = all.map((module) => module.name);
  if (!schema) throw new InputError(`unknown module ${quoted(name)}. ${suggestion(name, names)}`);
  if (file !== undefined && !schema.withFile) throw new InputError(`${schema.name} takes no file here. Leave it out.`);
  const module = describeSchema((file !== undefined && schema.withFile?.(resolve(file))) || schema);
  const lines = [`${module.name}: ${summaryOf(module)}`, ...module.params.flatMap((param) => paramLines(param, "  "))];
  console.log(options.json ? JSON.stringify(module) : lines.join("\n"));
}

function summaryOf({ description, overlay, simulation, flag }: SchemaDescription): string {
  const traits = [overlay && "overlay", simulation && "simulation", flag].filter(Boolean);
  return traits.length > 0 ? `${description} (${traits.join(", ")})` : description;
}

function paramLines(param: ParamDescription, indent: string): string[] {
  const { key, kind, description, choices, taps, range, each } = param;
  const facts = [
    choices?.join("/") ?? kind,
    ...(taps.length > 0 ? [`${taps.length > 1 ? "taps" : "tap"} ${taps.join(" ")}`, printRange(range)] : []),
  ];
  return [
    `${indent}${key}=${param.default}  (${facts.join("; ")})`,
    `${indent}    ${description}${each ? ". Each also takes:" : ""}`,
    ...(each ?? []).flatMap((item) => paramLines(item, `${indent}    `)),
  ];
}
