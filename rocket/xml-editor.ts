import { type AttributeValues, attributes } from "./format-document.ts";
import type { XmlElement } from "./parse-document.ts";

const ATTRIBUTE = /(\s*)([^\s=/<>"']+)(\s*=\s*)("[^"]*"|'[^']*'|[^\s>]*)/g;

/** Gathers changes to an XML text and makes them together, leaving every other character as it is. */
export class XmlEditor {
  /** One level of indentation, as the text has it. */
  readonly step: string;
  readonly #text: string;
  readonly #newline: string;
  readonly #splices: { from: number; to: number; text: string }[] = [];
  readonly #attributes = new Map<XmlElement, AttributeValues>();
  readonly #appended = new Map<XmlElement, string[]>();

  constructor(text: string) {
    this.#text = text;
    this.#newline = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
    this.step = /^[ \t]+(?=<)/m.exec(text)?.[0] ?? "  ";
  }

  /** Sets attributes in their places, adds those that are missing, and removes those given as undefined. */
  set(element: XmlElement, values: AttributeValues): void {
    this.#attributes.set(element, { ...this.#attributes.get(element), ...values });
  }

  /** Removes an element, and the line break and indentation before it. */
  remove(element: XmlElement): void {
    this.#splices.push({ from: element.start - this.#leadOf(element).length, to: element.end, text: "" });
  }

  insertBefore(element: XmlElement, line: string): void {
    const lead = this.#leadOf(element);
    const at = element.start - lead.length;
    this.#splices.push({ from: at, to: at, text: lead + line });
  }

  /** Adds lines as the last content of an element. */
  append(parent: XmlElement, lines: readonly string[]): void {
    const all = this.#appended.get(parent) ?? [];
    for (const line of lines) all.push(line);
    if (all.length > 0) this.#appended.set(parent, all);
  }

  toString(): string {
    const splices = [...this.#splices];
    for (const element of new Set([...this.#attributes.keys(), ...this.#appended.keys()])) {
      const lines = this.#appended.get(element);
      let tag = this.#startTagOf(element);
      if (lines) {
        const last = element.children.at(-1);
        const outer = this.#leadOf(element) || this.#newline;
        const lead = (last && this.#leadOf(last)) || outer + this.step;
        const content = lines.map((line) => lead + line).join("");
        if (element.end === element.contentStart) {
          tag = `${tag.replace(/\s*\/>$/, ">")}${content}${outer}</${/[^<\s/>]+/.exec(tag)?.[0]}>`;
        } else {
          const at = element.contentStart + this.#text.slice(element.contentStart, element.contentEnd).trimEnd().length;
          splices.push({ from: at, to: at, text: content + (at === element.contentEnd ? outer : "") });
        }
      }
      splices.push({ from: element.start, to: element.contentStart, text: tag });
    }
    let [result, at] = ["", 0];
    for (const { from, to, text } of splices.sort((a, b) => a.from - b.from || a.to - b.to)) {
      result += this.#text.slice(at, from) + text;
      at = to;
    }
    return result + this.#text.slice(at);
  }

  #startTagOf(element: XmlElement): string {
    const entries = Object.entries(this.#attributes.get(element) ?? {});
    const wanted = new Map(entries.map(([name, value]) => [name.toLowerCase(), value]));
    const tag = this.#text.slice(element.start, element.contentStart);
    const changed = tag.replace(ATTRIBUTE, (whole, space: string, name: string, equals: string) => {
      if (!wanted.has(name.toLowerCase())) return whole;
      const value = wanted.get(name.toLowerCase());
      if (value === undefined) return "";
      if (String(value) === element.attributes[name.toLowerCase()]) return whole;
      return space + name + equals + attributes({ value }).slice(" value=".length);
    });
    const added = entries.filter(([name]) => element.attributes[name.toLowerCase()] === undefined);
    return changed.replace(/\s*\/?>$/, (end) => attributes(Object.fromEntries(added)) + end);
  }

  /** The line break and indentation before an element; empty unless it starts a line. */
  #leadOf({ start }: XmlElement): string {
    const text = this.#text;
    let from = start;
    while (text[from - 1] === " " || text[from - 1] === "\t") from--;
    const indented = from;
    if (text[from - 1] === "\n") from--;
    if (text[from - 1] === "\r") from--;
    return from === indented ? "" : text.slice(from, start);
  }
}

/** The attributes of an element under the names that the text gives them. */
export function writtenAttributes(text: string, element: XmlElement): AttributeValues {
  const names = Array.from(
    text.slice(element.start, element.contentStart).matchAll(ATTRIBUTE),
    (match) => match[2] ?? "",
  );
  return Object.fromEntries(names.map((name) => [name, element.attributes[name.toLowerCase()]]));
}

/** The elements with one of these names at any depth, in the text's order. */
export function elementsNamed(parent: XmlElement, ...names: string[]): XmlElement[] {
  const found: XmlElement[] = [];
  const visit = (element: XmlElement): void => {
    if (names.includes(element.name)) found.push(element);
    element.children.forEach(visit);
  };
  parent.children.forEach(visit);
  return found;
}
