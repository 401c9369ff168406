import { type Document, isAlias, isMap, isScalar, isSeq, type Node, parseDocument, visit, type YAMLMap } from "yaml";
import { UNPRINTABLE, yamlScalar } from "./yaml-scalar.ts";

/**
 * A demo file's text with one scene set, or with undefined, removed. It changes as few characters as it can: a list
 * becomes a numbered map only when its slots would otherwise move, and comments stay, even a removed scene's.
 */
export function spliceScene(source: string, slot: number, settings: string | undefined, ascii = false): string {
  const spliced = new Splicer(source, ascii).set(slot, settings);
  // A new scene goes in on one line, and can become a block once it has its place.
  return settings?.includes("\n") ? new Splicer(spliced, ascii).set(slot, settings) : spliced;
}

interface Item {
  readonly slot: number;
  readonly key: Node | undefined;
  readonly value: Node;
  /** Where its number or its dash is. */
  readonly start: number;
}

type Splice = readonly [from: number, to: number, text: string];

const startOf = (node: Node): number => node.range?.[0] ?? 0;

class Splicer {
  private readonly document: Document;
  private readonly top: YAMLMap<Node, Node | null>;
  private readonly key: Node | undefined;
  private readonly scenes: Node | undefined;
  private readonly newline: string;
  private readonly flow: boolean;

  constructor(
    private readonly source: string,
    private readonly ascii: boolean,
  ) {
    this.document = parseDocument(source, { schema: "failsafe", uniqueKeys: false, keepSourceTokens: true });
    this.top = this.document.contents as YAMLMap<Node, Node | null>;
    const pair = this.top.items.find(({ key }) => isScalar(key) && /^scenes$/i.test(String(key.value).trim()));
    this.key = pair?.key;
    this.scenes = pair?.value ?? undefined;
    this.newline = /\r?\n/.exec(source)?.[0] ?? "\n";
    this.flow = Boolean(this.top.flow || ((isMap(this.scenes) || isSeq(this.scenes)) && this.scenes.flow));
  }

  set(slot: number, settings: string | undefined): string {
    const items = this.items();
    const item = items.find((candidate) => candidate.slot === slot);
    if (!item && settings === undefined) return this.source;
    const again = (splices: Splice[]): string => new Splicer(this.apply(splices), this.ascii).set(slot, settings);
    const aliases = item ? this.spellOutAliasesOf(item.value) : [];
    if (aliases.length > 0) return again(aliases);
    if (item && settings !== undefined) {
      return this.apply([
        this.replaceWithLines(item, settings) ?? this.replaceValue(item.value, this.scalar(settings)),
      ]);
    }
    if (!this.key) return again([this.addScenesKey()]);
    if (!isMap(this.scenes) && !isSeq(this.scenes)) {
      const texts = new Map(items.map(({ value }) => [0, this.textOf(value)]));
      if (settings === undefined) texts.delete(slot);
      else texts.set(slot, settings);
      return this.apply(this.writeMap(this.key, texts));
    }
    if (isSeq(this.scenes) && slot !== items.length - (item ? 1 : 0)) return again(this.numberList(this.scenes, items));
    return this.apply([item ? this.removeItem(item, items) : this.insertItem(slot, settings ?? "", items)]);
  }

  private items(): Item[] {
    const { scenes } = this;
    if (isMap(scenes)) {
      return (scenes as YAMLMap<Node, Node | null>).items.map(({ key, value }) => {
        return { slot: Number(this.textOf(key)), key, value: value ?? key, start: startOf(key) };
      });
    }
    if (!isSeq(scenes)) {
      return scenes && this.textOf(scenes) ? [{ slot: 0, key: undefined, value: scenes, start: startOf(scenes) }] : [];
    }
    // The tokens know where an item's dash, anchor or tag is; its node starts after those.
    const tokens = scenes.srcToken && "items" in scenes.srcToken ? scenes.srcToken.items : [];
    return (scenes.items as Node[]).map((value, slot) => {
      const first = tokens[slot]?.start.find(({ type }) => ["seq-item-ind", "anchor", "tag"].includes(type));
      return { slot, key: undefined, value, start: first?.offset ?? startOf(value) };
    });
  }

  /** Other scenes that repeat this one by an alias must stay as they are. */
  private spellOutAliasesOf(node: Node): Splice[] {
    const splices: Splice[] = [];
    if (isAlias(node) || !node.anchor) return splices;
    visit(this.document, {
      Alias: (_key, alias) => {
        if (alias.resolve(this.document) !== node) return;
        splices.push(this.replaceValue(alias, this.scalar(this.textOf(node))));
      },
    });
    return splices;
  }

  private replaceValue(node: Node, scalar: string): Splice {
    return [startOf(node), this.endOf(node), scalar + this.headerComment(node)];
  }

  /** Settings of several lines stay readable, as a block, wherever one can stand. */
  private replaceWithLines({ value, start }: Item, settings: string): Splice | undefined {
    const lines = settings.split("\n");
    const [end, indent] = [this.lineEnd(this.endOf(value)), `${this.indentAt(start)}  `];
    const swallowsNextLine = new RegExp(`^(?:\\r?\\n *)*?\\n${indent}`).test(this.source.slice(end));
    if (this.flow || this.ascii || swallowsNextLine || lines.length < 2 || settings !== settings.trim())
      return undefined;
    if (lines.some((line) => line.trim() === "" || UNPRINTABLE.test(line))) return undefined;
    const comment = this.headerComment(value) + this.source.slice(this.endOf(value), end).trimEnd();
    return [startOf(value), end, [`|-${comment}`, ...lines].join(this.newline + indent)];
  }

  private addScenesKey(): Splice {
    const start = startOf(this.top);
    if (this.top.flow) return [start + 1, start + 1, `"scenes": {}${this.top.items.length > 0 ? ", " : ""}`];
    const end = this.lineEnd(this.endOf(this.top));
    return [end, end, `${this.newline}${this.indentAt(start)}scenes:`];
  }

  /** In place of one scene on its own, or of none. */
  private writeMap(key: Node, texts: ReadonlyMap<number, string>): Splice[] {
    const pairs = [...texts].sort(([a], [b]) => a - b).map(([slot, text]) => `${slot}: ${this.scalar(text)}`);
    const from = this.source.indexOf(":", this.endOf(key)) + 1;
    const to = this.scenes && this.textOf(this.scenes) + this.sourceOf(this.scenes) ? this.endOf(this.scenes) : from;
    if (this.flow) return [[from, to, ` {${pairs.join(", ")}}`]];
    const comments = this.scenes && this.source.slice(from, startOf(this.scenes)).includes("#") && to > from;
    const kept = this.scenes && comments ? this.source.slice(from, startOf(this.scenes)).trimEnd() : "";
    const lines = pairs.map((pair) => `${this.newline}${this.indentAt(startOf(key))}  ${pair}`).join("");
    const end = this.lineEnd(to);
    return [
      [from, end, kept + (this.scenes ? this.headerComment(this.scenes) : "") + this.source.slice(to, end) + lines],
    ];
  }

  private numberList(list: Node, items: readonly Item[]): Splice[] {
    const [start, end] = [startOf(list), this.endOf(list)];
    if (this.flow) {
      const numbers = items.map((item): Splice => [item.start, item.start, `${item.slot}: `]);
      return [[start, start + 1, "{"], ...numbers, [end - 1, end, "}"]];
    }
    const numbers = items.map((item): Splice => [item.start, item.start + 1, `${item.slot}:`]);
    // A list may stand as far left as its key, and a map may not.
    if (this.key && this.indentAt(start).length > this.indentAt(startOf(this.key)).length) return numbers;
    const from = this.lineStart(start);
    const lines = [...this.source.slice(from, end).matchAll(/(?<=^|\n)(?=[^\r\n])/g)];
    return [...lines.map(({ index }): Splice => [from + index, from + index, "  "]), ...numbers];
  }

  private removeItem(item: Item, items: readonly Item[]): Splice {
    const end = this.endOf(item.value);
    if (this.flow) {
      const comma = /^\s*,[ \t]*/.exec(this.source.slice(end))?.[0] ?? "";
      const before = item === items.at(-1) && !comma ? /,\s*$/.exec(this.source.slice(0, item.start))?.[0] : "";
      return [item.start - (before?.length ?? 0), end + comma.length, ""];
    }
    const lineEnd = this.lineEnd(end);
    const comment = (this.headerComment(item.value) + this.source.slice(end, lineEnd)).trim();
    if (comment) return [item.start, lineEnd, comment];
    return [this.lineEnd(this.source.lastIndexOf("\n", item.start - 1)), lineEnd, ""];
  }

  private insertItem(slot: number, settings: string, items: readonly Item[]): Splice {
    const prefix = isSeq(this.scenes) ? (this.flow ? "" : "- ") : `${slot}: `;
    const entry = prefix + this.scalar(settings);
    const previous = items.filter((item) => item.slot < slot).at(-1);
    const first = items[0]?.start ?? startOf(this.scenes ?? this.top) + 1;
    if (!previous) {
      return [first, first, entry + (this.flow ? (items.length > 0 ? ", " : "") : this.newline + this.indentAt(first))];
    }
    const end = this.flow ? this.endOf(previous.value) : this.lineEnd(this.endOf(previous.value));
    return [end, end, (this.flow ? ", " : this.newline + this.indentAt(first)) + entry];
  }

  private apply(splices: readonly Splice[]): string {
    const backwards = [...splices].sort((a, b) => b[0] - a[0] || b[1] - a[1]);
    return backwards.reduce(
      (text, [from, to, inserted]) => text.slice(0, from) + inserted + text.slice(to),
      this.source,
    );
  }

  private scalar(text: string): string {
    return yamlScalar(text, { flow: this.flow, ascii: this.ascii });
  }

  private textOf(node: Node): string {
    const target = isAlias(node) ? node.resolve(this.document) : node;
    return isScalar(target) ? String(target.value ?? "").trim() : "";
  }

  /** A value's characters, without the line ends that close a block. */
  private sourceOf(node: Node): string {
    return this.source.slice(startOf(node), node.range?.[1]).trimEnd();
  }

  private endOf(node: Node): number {
    return startOf(node) + this.sourceOf(node).length;
  }

  /** The comment after the `>` or `|` of a value of several lines. */
  private headerComment(node: Node): string {
    return /^[>|][-+\d]*([ \t]+#[^\r\n]*)/.exec(this.sourceOf(node))?.[1] ?? "";
  }

  private lineStart(offset: number): number {
    return offset === 0 ? 0 : this.source.lastIndexOf("\n", offset - 1) + 1;
  }

  /** Before the line's "\r\n" or "\n". */
  private lineEnd(offset: number): number {
    const end = this.source.indexOf("\n", offset);
    return end < 0 ? this.source.length : end - (this.source[end - 1] === "\r" ? 1 : 0);
  }

  private indentAt(offset: number): string {
    return /^ */.exec(this.source.slice(this.lineStart(offset), offset))?.[0] ?? "";
  }
}
