import { printSetting } from "../../settings/print.ts";
import type { ModuleNode } from "./module-tree.ts";

/** Compares modules by their settings, leaving out what comes with a place: labels, records and a list's own settings. */
export class Likeness {
  private readonly numbers = new Map<string, number>();
  private readonly contents = new Map<ModuleNode, number>();
  private readonly entries = new Map<ModuleNode, string[]>();

  /** The same number for modules that have the same settings and hold the same modules. */
  contentOf(node: ModuleNode): number {
    const known = this.contents.get(node);
    if (known !== undefined) return known;
    const inner = node.children.map((child) => `${child.key}:${this.contentOf(child)}`);
    const text = JSON.stringify([node.name, this.entriesOf(node), inner]);
    const content = this.numbers.get(text) ?? this.numbers.size;
    this.numbers.set(text, content);
    this.contents.set(node, content);
    return content;
  }

  /** How many written settings two modules have in common, with the same values. */
  shared(a: ModuleNode, b: ModuleNode): number {
    const theirs = this.entriesOf(b);
    return this.entriesOf(a).filter((entry) => theirs.includes(entry)).length;
  }

  private entriesOf(node: ModuleNode): string[] {
    const { schema, given, settings } = node.setup;
    const entries =
      this.entries.get(node) ??
      Object.entries(schema.params)
        .filter(([key, { kind }]) => given.has(key) && kind !== "module" && kind !== "modules" && kind !== "setups")
        .map(([key, param]) => `${key}=${printSetting(param, settings[key])}`);
    this.entries.set(node, entries);
    return entries;
  }
}
