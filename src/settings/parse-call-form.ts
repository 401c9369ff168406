import { quoted } from "../support/nearest.ts";
import { closingQuote } from "./quotes.ts";
import { checkLevel, type Entry, SettingsError, type Syntax, type Text, text } from "./syntax.ts";

const SPACE = /\s*/y;
const CALL = /([\w-]+)\s*\(/y;
const KEY = /([\w-]+)\s*=/y;
/** Such as {0: 133, 256: 160}, whose commas part no settings. */
const TEMPO_CHANGES = /(\{[\d\s.+-]+:[\d\s.,:+-]*\})(?=\s*[,)])/y;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };
const ESCAPE = /\\(u[\da-fA-F]{4}|[\s\S])/g;
const ESCAPE_IN_PATH = /\\(u[\da-fA-F]{4}|[\\/"',= ])/g;

/** Undefined where the backslash escapes nothing and is text, as in AC\DC. */
function meaningOfEscape(code: string): string | undefined {
  if (code.length > 1) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
  return ESCAPES[code] ?? (/[\p{L}\p{N}_]/u.test(code) ? undefined : code);
}

/** Where each value starts and ends in the source. */
export type Spans = Map<Syntax, readonly [start: number, end: number]>;

/** Parses `name(key=value, list=[a, b], words="free text")`, and fills `spans` if it is given. */
export function parseCallForm(source: string, path: string, spans?: Spans): Syntax {
  return new Parser(source, path, spans).whole();
}

class Parser {
  private at = 0;

  constructor(
    private readonly source: string,
    private readonly path: string,
    private readonly spans?: Spans,
  ) {}

  whole(): Syntax {
    const value = this.value(1);
    if (this.peek() !== undefined) throw this.unexpected("the end");
    return value;
  }

  private value(level: number): Syntax {
    this.peek();
    const start = this.at;
    const value = this.read(level);
    this.spans?.set(value, [start, this.source.slice(0, this.at).trimEnd().length]);
    return value;
  }

  private read(level: number): Syntax {
    const end = this.endOfQuotes();
    if (end !== undefined) return this.quotedText(end);
    if (this.take("[")) return { kind: "list", items: this.sequence("]", level, () => this.value(level + 1)) };
    const changes = this.match(TEMPO_CHANGES);
    if (changes !== undefined) return text(changes);
    const name = this.match(CALL);
    if (name === undefined) return text(this.bare());
    return { kind: "call", name, entries: this.sequence(")", level, () => this.entry(level + 1)) };
  }

  private entry(level: number): Entry {
    const key = this.match(KEY);
    return { key, value: this.value(level) };
  }

  private sequence<Item>(closer: string, level: number, item: () => Item): Item[] {
    checkLevel(level, this.path);
    const items: Item[] = [];
    while (!this.take(closer)) {
      if (this.peek() === undefined) throw this.unexpected(`"${closer}"`);
      items.push(item());
      if (!this.take(",") && this.peek() !== closer) throw this.unexpected(`"," or "${closer}"`);
    }
    return items;
  }

  /** A word or a path, which may hold brackets of its own, as in /scenes/[0]/compose. */
  private bare(): string {
    const start = this.at;
    for (let open = 0; this.at < this.source.length; this.at++) {
      const letter = this.source.charAt(this.at);
      if (',()"='.includes(letter) || (letter === "]" && open === 0)) break;
      open += letter === "[" ? 1 : letter === "]" ? -1 : 0;
    }
    if (this.at === start) throw this.unexpected("a value");
    return this.source.slice(start, this.at).trimEnd();
  }

  /** Where the quoted text that starts here is closed; undefined where none starts. */
  private endOfQuotes(): number | undefined {
    if (this.peek() !== '"') return closingQuote(this.source, this.at);
    let end = this.at + 1;
    while (end < this.source.length && this.source[end] !== '"') end += this.source[end] === "\\" ? 2 : 1;
    if (end < this.source.length) return end;
    const isCurly = /[“”]/.test(this.source.slice(this.at));
    this.at = this.source.length;
    throw this.unexpected(isCurly ? "a closing quote that is straight, not curly," : "a closing quote");
  }

  private quotedText(end: number): Text {
    const written = this.source.slice(this.at + 1, end);
    this.at = end + 1;
    const content = text(written.replace(ESCAPE, (whole, code) => meaningOfEscape(code) ?? whole));
    return written.replace(ESCAPE_IN_PATH, "").includes("\\") ? { ...content, asPath: written } : content;
  }

  /** The next character that is not a space. */
  private peek(): string | undefined {
    SPACE.lastIndex = this.at;
    if (SPACE.test(this.source)) this.at = SPACE.lastIndex;
    return this.source[this.at];
  }

  private take(letter: string): boolean {
    const found = this.peek() === letter;
    if (found) this.at++;
    return found;
  }

  private match(pattern: RegExp): string | undefined {
    this.peek();
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source);
    if (found) this.at = pattern.lastIndex;
    return found?.[1];
  }

  private unexpected(wanted: string): SettingsError {
    const next = this.source[this.at];
    const before = quoted(this.source.slice(Math.max(0, this.at - 30), this.at));
    const found = next === undefined ? "the end" : `${quoted(next)} (character ${this.at + 1})`;
    return new SettingsError(
      this.path,
      `expected ${wanted} after ${before}, but found ${found}. Check the commas and brackets, and put free text in "quotes".`,
    );
  }
}
