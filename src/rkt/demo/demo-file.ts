import { dirname, resolve } from "node:path";
import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  type YAMLMap,
} from "yaml";
import { decodeText } from "../../../rocket/decode-text.ts";
import { isFolder, readLimitedFile } from "../../../rocket/read-file.ts";
import { unquoted } from "../../settings/quotes.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { quoted, suggestion } from "../../support/nearest.ts";
import { END_SCENE, MAXIMUM_SCENES, rktSchema } from "../rkt-settings.ts";
import { parseSeed } from "./seed.ts";

export const DEMO_FORMAT = 1;
const KEYS = ["format", "title", "seed", "modules", ...Object.keys(rktSchema.params)];
const FREE_TEXT_KEYS = ["title", "base", "music"];
/** What Cyrillic, Greek or Japanese in their own code pages look like as Windows-1252. */
const WRONG_CODE_PAGE = /[À-ÿ]{4}|(?:[‚ƒ][^ ]){2}|\ufffd/;
/** Further down, an indented one may be part of a scene's text. */
const MARKDOWN_FENCE = /(?:```|~~~)(?<=(?:^\s*|\n).{3})/;
const PASTED: readonly (readonly [line: RegExp, cause: string])[] = [
  [/^ *(?:[\w-]+:?)?\u00a0/, "a no-break space (U+00A0) stands for a space. Type the line's spaces again."],
  [/^ *(?:\w+:|-) +[‘“„].*: /, `curly quotes do not protect the ": " in a value. Type straight 'single quotes'.`],
  [
    /^ *(?:\w+:|-) +"[^"]*\\[^"\\nrt]/,
    `a backslash in double quotes starts an escape. Use slashes or 'single quotes'.`,
  ],
];

/** A value as it was written, and where. */
export interface Written {
  readonly text: string;
  readonly line: number;
  /** The comment that follows it on its line, where that seems to be the rest of the value. */
  readonly cutOff?: string;
}

/** Something that is valid, but probably not meant. */
export interface Doubt {
  readonly line: number | undefined;
  readonly message: string;
}

/** A demo file, read but not yet checked against the modules, which it may add to. */
export interface DemoFile {
  /** As the user gave it, for messages. */
  readonly path: string;
  /** Absolute. */
  readonly folder: string;
  readonly title: string | undefined;
  readonly seed: number | undefined;
  /** Absolute. */
  readonly moduleFolders: readonly string[];
  readonly modulesLine?: number;
  /** The sequencer's settings other than its scenes, by lower-case key. */
  readonly settings: ReadonlyMap<string, Written>;
  readonly scenes: ReadonlyMap<number, Written>;
  readonly doubts?: readonly Doubt[];
}

/** Why a value ends before its author meant it to. */
export function describeCutOff(comment: string): string {
  return `" #" starts a comment, so ${quoted(comment)} is left out. Put the whole value in 'single quotes'.`;
}

/** Whether a bracket or a quote of the call form is still open at the end of a text. */
function isUnfinished(text: string): boolean {
  const bare = text.replace(/"(?:[^"\\]|\\.)*"/g, "");
  return bare.includes('"') || bare.split("(").length > bare.split(")").length || bare.endsWith("=");
}

/** A path from Windows with slashes, where that leads to a folder. Elsewhere a backslash may be part of a name. */
function portable(path: string, folder: string): string {
  const slashed = path.replaceAll("\\", "/");
  return isFolder(resolve(folder, slashed.replace(/[^/]*$/, ""))) ? slashed : path;
}

/** A demo's file: the path itself, or the demo.yaml of a folder. */
function locateDemoFile(path: string): string {
  return isFolder(path) ? `${path.replace(/[/\\]$/, "")}/demo.yaml` : path;
}

export function readDemoFile(given: string): DemoFile {
  const path = locateDemoFile(given);
  const bytes = readLimitedFile(path);
  if (!bytes)
    throw new InputError(`${path}: there is no such demo file. Check the path, or start one with "tapline init DIR".`);
  return parseDemoFile(decodeText(bytes, path), path);
}

export function parseDemoFile(source: string, path: string): DemoFile {
  return new DemoFileReader(source.replace(/\r(?!\n)/g, "\n"), path).read();
}

class DemoFileReader {
  private readonly lines = new LineCounter();
  private readonly document: Document;
  private readonly doubts: Doubt[] = [];

  constructor(
    private readonly source: string,
    private readonly path: string,
  ) {
    // Every scalar stays text, so `seed: 010` and `connect: no` are ours to read.
    const options = { schema: "failsafe", lineCounter: this.lines, prettyErrors: false, uniqueKeys: false };
    this.document = parseDocument(source, options);
    const conflict = /^<{7} /m.exec(source);
    if (conflict) throw this.error(this.lines.linePos(conflict.index).line, "a git conflict marker. Finish the merge.");
  }

  read(): DemoFile {
    const top = this.topLevel();
    const folder = dirname(resolve(this.path));
    const written = (key: string): Written | undefined => {
      const node = top.get(key);
      const value = node && (key === "bpm" && isMap(node) ? this.tempoChanges(node) : this.scalar(node, key));
      if (value && FREE_TEXT_KEYS.includes(key)) this.doubtText(value, true);
      return value?.text === "" ? undefined : value;
    };
    const seed = written("seed");
    const settings = new Map<string, Written>();
    for (const key of Object.keys(rktSchema.params)) {
      const value = key === "scenes" ? undefined : written(key);
      if (value) settings.set(key, key === "base" ? { ...value, text: portable(value.text, folder) } : value);
    }
    return {
      path: this.path,
      folder,
      title: written("title")?.text,
      seed: seed && parseSeed(seed.text, `${this.path}:${seed.line}: seed`, /^\d+$/.test(seed.text) ? 10 : 16),
      moduleFolders: this.items(top.get("modules")).map((item) =>
        resolve(folder, portable(this.scalar(item, "modules").text, folder)),
      ),
      modulesLine: this.lineOf(top.get("modules")),
      settings,
      scenes: this.scenes(top.get("scenes")),
      doubts: this.doubts,
    };
  }

  private topLevel(): Map<string, Node> {
    const [syntax] = this.document.errors;
    if (syntax) {
      const remedy = 'Indent with spaces, and put a value that holds ": " or " #" in \'single quotes\'.';
      throw this.error(this.lines.linePos(syntax.pos[0]).line, `${syntax.message.replace(/\.$/, "")}. ${remedy}`);
    }
    const { contents } = this.document;
    if (!isMap(contents)) {
      throw this.error(
        1,
        'this is not a demo file, which is YAML with keys such as "scenes:". "tapline init DIR" writes one.',
      );
    }
    this.checkFormat(contents.items.find(({ key }) => isScalar(key) && /^format$/i.test(String(key.value)))?.value);
    const top = new Map<string, Node>();
    for (const pair of contents.items) {
      const { text, line } = this.scalar(pair.key, "a key");
      const key = text.toLowerCase();
      if (/^\d+$/.test(key)) throw this.error(line, `scene ${key} must be indented under "scenes:".`);
      if (!KEYS.includes(key)) throw this.error(line, `unknown key ${quoted(text)}. ${suggestion(text, KEYS)}`);
      if (top.has(key)) throw this.error(line, `"${key}" is given twice. Remove one.`);
      if (pair.value) top.set(key, this.unaliased(pair.value));
    }
    return top;
  }

  private checkFormat(node: unknown): void {
    if (!node) return;
    const { text, line } = this.scalar(node, "format");
    if (Number(text) === DEMO_FORMAT) return;
    const remedy = Number(text) > DEMO_FORMAT ? "Upgrade tapline." : `Write "format: ${DEMO_FORMAT}".`;
    throw this.error(line, `this tapline reads format ${DEMO_FORMAT}, not ${quoted(text)}. ${remedy}`);
  }

  private scenes(node: Node | undefined): Map<number, Written> {
    const pairs = isMap(node) ? node.items : this.items(node).map((value) => ({ key: undefined, value }));
    if (pairs.length > MAXIMUM_SCENES) {
      throw this.error(this.lineOf(node), `${pairs.length} scenes are more than the limit of ${MAXIMUM_SCENES}.`);
    }
    const scenes = new Map<number, Written>();
    for (const [index, { key, value }] of pairs.entries()) {
      const slot = key ? this.slot(key) : index;
      if (scenes.has(slot)) throw this.error(this.lineOf(key), `scene ${slot} is given twice. Renumber one.`);
      const scene = this.scalar(value ?? key, `scene ${slot}`);
      // A module's name alone is whole, and an unfinished scene gets an error.
      this.doubtText(scene, scene.text.includes("=") && !isUnfinished(scene.text));
      scenes.set(slot, scene);
    }
    return scenes;
  }

  /** A map of rows to tempos in any of YAML's styles, as the one line that `--set bpm=` takes. */
  private tempoChanges(node: YAMLMap): Written {
    const entries = node.items.map(({ key, value }) =>
      [key, value].flatMap((part) => (part ? this.scalar(part, "a tempo change").text : [])).join(": "),
    );
    return { text: `{${entries.join(", ")}}`, line: this.lineOf(node) };
  }

  private slot(key: unknown): number {
    const { text, line } = this.scalar(key, "a scene's number");
    if (/^\d+$/.test(text) && Number(text) < END_SCENE) return Number(text);
    throw this.error(
      line,
      `${quoted(text)} is not a scene number from 0 to ${END_SCENE - 1}. To name a scene, give it label=NAME.`,
    );
  }

  /** The items of a list; one item needs no brackets. */
  private items(node: Node | undefined): unknown[] {
    if (isSeq(node)) return node.items;
    return !node || (isScalar(node) && !node.value) ? [] : [node];
  }

  private scalar(given: unknown, what: string): Written {
    const node = this.unaliased(given);
    const line = this.lineOf(given);
    if (!isScalar(node))
      throw this.error(line, `${what} must be one value, not a list or a map. Put it in 'single quotes'.`);
    const text = String(node.value ?? "").trim();
    if (node.type !== "PLAIN") return { text, line };
    const cutOff = this.cutOff(text, node.range?.[1] ?? 0);
    return { text: unquoted(text), line, ...(cutOff && { cutOff }) };
  }

  /** The comment at `end`, where the value before it is unfinished or runs on into it, as in Party #1. */
  private cutOff(text: string, end: number): string | undefined {
    const [, gap, comment = ""] = /^([ \t]+)(#.*)/.exec(this.source.slice(end, end + 200)) ?? [];
    const runsOn = gap === " " && /^#[^\s#]/.test(comment) && /^[^(=]+$|^[^(]*(string|file)=[^=]*$/.test(text);
    return comment && (runsOn || isUnfinished(text)) ? comment.trimEnd() : undefined;
  }

  private doubtText({ text, line, cutOff }: Written, mayRunOn: boolean): void {
    if (cutOff && mayRunOn) this.doubts.push({ line, message: describeCutOff(cutOff) });
    if (!WRONG_CODE_PAGE.test(text)) return;
    const problem = `${quoted(text)} seems to be in a code page other than Windows-1252.`;
    this.doubts.push({ line, message: `${problem} Save the file as UTF-8.` });
  }

  private unaliased(node: unknown): Node {
    try {
      return (isAlias(node) ? (node.resolve(this.document) ?? node) : node) as Node;
    } catch (error) {
      throw this.error(this.lineOf(node), messageOf(error));
    }
  }

  private lineOf(node: unknown): number {
    return this.lines.linePos((node as Node | undefined)?.range?.[0] ?? 0).line || 1;
  }

  private error(line: number, problem: string): InputError {
    // Text pasted from a page looks right, and what YAML makes of it points anywhere but at the cause.
    const fence = MARKDOWN_FENCE.exec(this.source);
    if (fence) {
      const remedy = `Delete the lines that start with ${fence[0]}, and any text around them that is not the demo.`;
      const place = `${this.path}:${this.source.slice(0, fence.index).split("\n").length}`;
      return new InputError(`${place}: a Markdown code fence was pasted with the demo. ${remedy}`);
    }
    const written = this.source.split("\n")[line - 1] ?? "";
    const cause = PASTED.find(([pattern]) => pattern.test(written))?.[1] ?? problem;
    return new InputError(`${this.path}:${line}: ${cause}`);
  }
}
