import { messageOf } from "../support/errors.ts";
import { quoted, suggestion } from "../support/nearest.ts";
import { takeRecords } from "./lineage.ts";
import { type Catalog, type ListParam, type Param, type Params, type Schema, tapName } from "./param-types.ts";
import { asCall, asList } from "./parse.ts";
import { plainText } from "./parse-plain.ts";
import { filePath, resolveValue } from "./resolve-value.ts";
import { takeRototillerMeaning } from "./rototiller-meaning.ts";
import { itemSegment, type Setting, type Setup } from "./setup.ts";
import { type Call, checkLevel, type Entry, SettingsError, type Syntax, text } from "./syntax.ts";

const MAXIMUM_ITEMS = 4096;
/** Defaults multiply: without this, a short string could ask for millions of modules. */
const MAXIMUM_MODULES = 200_000;

/** Where a module stands in a list, which lets it take a label and the list's own settings. */
export interface ListPlace {
  readonly index: number;
  readonly each?: Params;
}

/**
 * Resolves settings in either spelling. `path` is what stands before the module's name in errors: `/module`, or
 * with a `place`, the list's path such as `/scenes`. Throws a SettingsError.
 */
export function resolveSettings(source: string | Syntax, catalog: Catalog, path: string, place?: ListPlace): Setup {
  return new Resolver(catalog).module(typeof source === "string" ? text(source) : source, path, 1, place);
}

/** Resolves entries for a schema that is not in the catalog, such as the sequencer's. `path` is the schema's own. */
export function resolveEntries(schema: Schema, entries: readonly Entry[], catalog: Catalog, path: string): Setup {
  return new Resolver(catalog).entries(schema, schema.params, { entries }, undefined, path, 1);
}

class Resolver {
  private modules = 0;

  constructor(private readonly catalog: Catalog) {}

  module(value: Syntax, ownerPath: string, level: number, place?: ListPlace): Setup {
    const unlabelledPath = place ? `${ownerPath}/[${place.index}]` : ownerPath;
    checkLevel(level, unlabelledPath);
    if (++this.modules > MAXIMUM_MODULES) {
      throw new SettingsError(
        unlabelledPath,
        `more than the limit of ${MAXIMUM_MODULES} modules. Use ref to share them.`,
      );
    }
    const call = asCall(value, unlabelledPath);
    const schema = withItsFile(this.findSchema(call, unlabelledPath), call, unlabelledPath, this.catalog);
    const labelled = call.entries.find((entry) => entry.key?.toLowerCase() === "label");
    const label = labelled && readLabel(labelled.value, `${unlabelledPath}/${schema.name}`, place);
    const path = `${place ? `${ownerPath}/${itemSegment(label, place.index)}` : ownerPath}/${schema.name}`;
    const unlabelled = call.entries.filter((entry) => entry !== labelled);
    const [records, entries] = takeRecords(unlabelled, schema.params, path);
    const params = { ...schema.params, ...place?.each, ...schema.params };
    const setup = this.entries(schema, params, { ...call, entries }, label, path, level);
    return entries.length === unlabelled.length ? setup : Object.freeze({ ...setup, ...records });
  }

  entries(
    schema: Schema,
    params: Params,
    { entries, rototiller }: Pick<Call, "entries" | "rototiller">,
    label: string | undefined,
    path: string,
    level: number,
  ): Setup {
    const written = new Map<string, Syntax>();
    for (const [index, entry] of entries.entries()) {
      checkStrayComma(entries[index - 1], entry, params, path);
      const key = findKey(entry, params, path);
      if (written.has(key)) throw new SettingsError(path, `"${key}" is given twice. Remove one.`);
      written.set(key, entry.value);
    }
    const settings: Record<string, Setting> = {};
    for (const [key, param] of Object.entries(params)) {
      settings[key] = this.setting(schema, param, written.get(key), `${path}/${key}`, level + 1);
    }
    const given = new Set(written.keys());
    if (rototiller) takeRototillerMeaning(schema, settings, given);
    const setup = Object.freeze({ schema, label, params, settings: Object.freeze(settings), given });
    const problem = schema.check?.(setup);
    if (problem) throw new SettingsError(path, problem);
    return setup;
  }

  private setting(owner: Schema, param: Param, value: Syntax | undefined, path: string, level: number): Setting {
    switch (param.kind) {
      case "module":
        return this.module(value ?? text(param.default), path, level);
      case "modules":
      case "setups":
        return this.list(owner, param, value ?? text(param.default), path, level);
      default:
        if (value) return resolveValue(param, value, path, level);
        return "auto" in param && param.auto ? undefined : param.default;
    }
  }

  private list(owner: Schema, param: ListParam, value: Syntax, path: string, level: number): readonly Setup[] {
    const items = asList(value, path).flatMap((item) => (isAll(item) ? this.everyOtherModule(owner) : [item]));
    const limit = param.maximumItems ?? MAXIMUM_ITEMS;
    if (items.length > limit)
      throw new SettingsError(path, `${items.length} items are more than the limit of ${limit}.`);
    const setups = items.map((item, index) => this.module(item, path, level + 1, { index, each: param.each }));
    const labels = new Set<string>();
    for (const { label } of setups) {
      if (label === undefined) continue;
      if (labels.has(label)) throw new SettingsError(path, `two items have the label ${quoted(label)}. Rename one.`);
      labels.add(label);
    }
    return Object.freeze(setups);
  }

  /** What `all` stands for. A module whose own list is `all` by default would hold itself without end. */
  private everyOtherModule(owner: Schema): Syntax[] {
    const listsAll = (schema: Schema): boolean => Object.values(schema.params).some((param) => param.default === "all");
    const others = this.catalog
      .all()
      .filter((schema) => !schema.flag && !schema.unlisted && schema !== owner && !listsAll(schema));
    return others.map((schema) => text(schema.name));
  }

  private findSchema({ name }: Call, path: string): Schema {
    const schema = this.catalog.find(name);
    if (schema) return schema;
    const names = this.catalog.all().map((candidate) => candidate.name);
    if (name === "") throw new SettingsError(path, `no name is given. Start with one of ${names.join(", ")}.`);
    throw new SettingsError(path, `unknown ${this.catalog.noun} ${quoted(name)}. ${suggestion(name, names)}`);
  }
}

/** A module whose `file` declares more settings, as that file makes it. Any other stays as it is. */
function withItsFile(schema: Schema, { entries }: Call, ownerPath: string, { checkFile }: Catalog): Schema {
  const entry = schema.withFile && entries.find(({ key }) => key?.toLowerCase() === "file");
  if (!entry) return schema;
  const path = `${ownerPath}/${schema.name}/file`;
  const file = filePath(entry.value, path);
  try {
    return (file !== "" && schema.withFile?.(file, checkFile && ((name) => checkFile(name, file)))) || schema;
  } catch (error) {
    throw new SettingsError(path, messageOf(error));
  }
}

function isAll(item: Syntax): boolean {
  return item.kind === "text" && item.text.trim().toLowerCase() === "all";
}

function readLabel(value: Syntax, path: string, place: ListPlace | undefined): string {
  if (!place) throw new SettingsError(path, "only a scene or an item of a list takes a label. Remove it.");
  const label = plainText(value, `${path}/label`);
  if (/^\d*$/.test(label.trim()) || label.length > 200) {
    throw new SettingsError(
      `${path}/label`,
      `${quoted(label)} cannot be a label. Use a name of up to 200 characters, not a number.`,
    );
  }
  return label;
}

/** Names the cause where a comma inside a number or a text has started a new entry. */
function checkStrayComma(before: Entry | undefined, { key, value }: Entry, params: Params, path: string): void {
  if (key !== undefined || value.kind !== "text" || before?.value.kind !== "text") return;
  const owner = findKey(before, params, path);
  const kind = params[owner]?.kind;
  const [start, rest] = [before.value.text, value.text];
  const problem = `${quoted(rest)} has no key, since the comma before it ends "${owner}".`;
  if (kind === "text" || kind === "file")
    throw new SettingsError(
      path,
      `${problem} Put the text in "quotes", or in rototiller's form write \\, for a comma.`,
    );
  if ((kind === "float" || kind === "rate") && /^[+-]?\d+,\d+$/.test(`${start},${rest}`))
    throw new SettingsError(path, `${problem} Write ${start}.${rest}, with a decimal point.`);
}

function findKey({ key, value }: Entry, params: Params, path: string): string {
  const keys = Object.keys(params);
  if (key === undefined) {
    const bare = value.kind === "text" ? quoted(value.text) : value.kind === "call" ? `${value.name}(...)` : "a list";
    const hint = keys.length > 0 ? `Write key=value with one of ${keys.join(", ")}.` : "This module has no settings.";
    throw new SettingsError(path, `${bare} has no key. ${hint} In a list, use [brackets], or escape its commas as \\,`);
  }
  const lower = key.toLowerCase();
  const found = keys.find((candidate) => candidate.toLowerCase() === lower);
  if (found !== undefined) return found;
  const byTap = Object.entries(params).find(([name, param]) => tapName(name, param)?.toLowerCase() === lower);
  const remedy = byTap ? `Did you mean "${byTap[0]}"?` : suggestion(key, keys);
  throw new SettingsError(path, `unknown setting ${quoted(key)}. ${remedy}`);
}
