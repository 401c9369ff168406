import { log } from "@clack/prompts";
import type { Catalog, ListParam, Param } from "../../settings/param-types.ts";
import { printSetting, printSetup } from "../../settings/print.ts";
import { type ListPlace, resolveSettings } from "../../settings/resolve.ts";
import { isActive, nestedSetups, type Setting, type Setup } from "../../settings/setup.ts";
import { askValue } from "./ask-value.ts";
import { type Choice, choose, search } from "./questions.ts";

const LABEL_LETTERS = 60;

/** Fills in settings through menus. Each menu starts on "Done", so Enter alone accepts its defaults. */
export class Interview {
  /** The user has taken the defaults for all that is left. */
  finished = false;

  /** Asks for the settings of a setup that were not given. With none missing, it asks nothing. */
  complete(setup: Setup, catalog: Catalog, path = setup.schema.name): Promise<Setup> {
    return this.edit(setup, missingKeys(setup), catalog, path);
  }

  /** A menu of names, with the presets first. */
  chooseName(message: string, catalog: Catalog, current?: string, presets: Param["presets"] = []): Promise<string> {
    const schemas = new Set([...presets.flatMap((name) => catalog.find(String(name)) ?? []), ...catalog.all()]);
    const choices = [...schemas].map(({ name, description }) => ({ value: name, label: name, hint: description }));
    return search(message, choices, current);
  }

  private async edit(start: Setup, keys: readonly string[], catalog: Catalog, path: string): Promise<Setup> {
    let setup = start;
    while (!this.finished) {
      const offered = Object.entries(setup.params).filter(
        ([key, param]) => keys.includes(key) && isActive(param, setup),
      );
      if (offered.length === 0) break;
      const picked = await this.menu(
        `Settings of ${path}`,
        offered.map(([key, param]) => ({
          value: { key, param },
          label: shortened(`${key} = ${printSetting(param, setup.settings[key])}`),
          hint: param.description,
        })),
      );
      if (!picked) break;
      const { key, param } = picked;
      const setting = await this.askSetting(key, param, setup, catalog, `${path}/${key}`);
      const next = { ...setup, settings: { ...setup.settings, [key]: setting }, given: new Set([...setup.given, key]) };
      const problem = setup.schema.check?.(next);
      if (problem) log.warn(problem);
      else setup = next;
    }
    return setup;
  }

  private async askSetting(key: string, param: Param, owner: Setup, catalog: Catalog, path: string): Promise<Setting> {
    const setting = owner.settings[key];
    switch (param.kind) {
      case "module":
        return this.askModule(`${key}: ${param.description}`, setting as Setup, param, catalog, path);
      case "modules":
      case "setups":
        return this.askList(param, setting as readonly Setup[], catalog, path);
      default:
        return askValue(key, param, setting);
    }
  }

  /** Choosing the module that is there already keeps its settings. */
  private async askModule(
    message: string,
    current: Setup | undefined,
    param: Param,
    catalog: Catalog,
    path: string,
    place?: ListPlace,
  ): Promise<Setup> {
    const name = await this.chooseName(message, catalog, current?.schema.name, param.presets);
    const setup = name === current?.schema.name ? current : resolveSettings(name, catalog, path, place);
    return this.edit({ ...setup, label: current?.label }, Object.keys(setup.params), catalog, `${path}/${name}`);
  }

  private async askList(param: ListParam, start: readonly Setup[], catalog: Catalog, path: string): Promise<Setup[]> {
    let items = [...start];
    while (!this.finished) {
      const listed = items.map((item, value) => ({ value, label: shortened(`[${value}] ${printSetup(item)}`) }));
      const picked = await this.menu<number | "remove" | "clear">(`${path}: ${param.description}`, [
        ...(items.length < (param.maximumItems ?? Number.POSITIVE_INFINITY)
          ? [{ value: items.length, label: "Add..." }]
          : []),
        ...(items.length > 0 ? [{ value: "remove", label: "Remove..." } as const] : []),
        ...(items.length > 1 ? [{ value: "clear", label: "Remove all" } as const] : []),
        ...listed,
      ]);
      if (picked === undefined) break;
      if (picked === "clear") items = [];
      else if (picked === "remove") items.splice(await choose("Remove which?", listed), 1);
      else {
        const place = { index: picked, each: param.each };
        items[picked] = await this.askModule("Module", items[picked], param, catalog, `${path}/[${picked}]`, place);
      }
    }
    return items;
  }

  /** Undefined when the user is done with this menu. */
  private async menu<Value>(message: string, choices: readonly Choice<Value>[]): Promise<Value | undefined> {
    const picked = await choose<{ readonly value?: Value; readonly finish?: true }>(message, [
      { value: {}, label: "Done" },
      ...choices.map((choice) => ({ ...choice, value: { value: choice.value } })),
      { value: { finish: true }, label: "Take the defaults for all the rest" },
    ]);
    if (picked.finish) this.finished = true;
    return picked.value;
  }
}

/** The settings that were not given, or that hold a module with such a setting. Idle ones may yet become active. */
function missingKeys(setup: Setup): string[] {
  const isIncomplete = (inner: Setup): boolean =>
    missingKeys(inner).some((key) => isActive(inner.params[key] as Param, inner));
  const holders = nestedSetups(setup).flatMap((nested) => (isIncomplete(nested.setup) ? [nested.key] : []));
  return Object.keys(setup.params).filter((key) => !setup.given.has(key) || holders.includes(key));
}

function shortened(label: string): string {
  return label.length > LABEL_LETTERS ? `${label.slice(0, LABEL_LETTERS - 3)}...` : label;
}
