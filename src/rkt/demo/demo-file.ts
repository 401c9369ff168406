import { dirname, resolve } from "node:path";
import { type Document, isAlias, isMap, isScalar, isSeq, LineCounter, type Node, parseDocument } from "yaml";
import { decodeText } from "../../../rocket/decode-text.ts";
import { isFolder, readLimitedFile } from "../../../rocket/read-file.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { quoted, suggestion } from "../../support/nearest.ts";
import { END_SCENE, MAXIMUM_SCENES, rktSchema } from "../rkt-settings.ts";
import { parseSeed } from "./seed.ts";

export const DEMO_FORMAT = 1;
const KEYS = ["format", "title", "seed", "modules", ...Object.keys(rktSchema.params)];

/** A value as it was written, and where. */
export interface Written {
  readonly text: string;
  readonly line: number;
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
      const value = node && this.scalar(node, key);
      return value?.text === "" ? undefined : value;
    };
    const seed = written("seed");
    const settings = new Map<string, Written>();
    for (const key of Object.keys(rktSchema.params)) {
      const value = key === "scenes" ? undefined : written(key);
      if (value) settings.set(key, value);
    }
    return {
      path: this.path,
      folder,
      title: written("title")?.text,
      seed: seed && parseSeed(seed.text, `${this.path}:${seed.line}: seed`, /^\d+$/.test(seed.text) ? 10 : 16),
      moduleFolders: this.items(top.get("modules")).map((item) => resolve(folder, this.scalar(item, "modules").text)),
      modulesLine: this.lineOf(top.get("modules")),
      settings,
      scenes: this.scenes(top.get("scenes")),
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
      scenes.set(slot, this.scalar(value ?? key, `scene ${slot}`));
    }
    return scenes;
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
    if (isScalar(node)) return { text: String(node.value ?? "").trim(), line: this.lineOf(given) };
    throw this.error(this.lineOf(given), `${what} must be one value, not a list or a map. Put it in 'single quotes'.`);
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
    const isPasted = /^ *(?:[\w-]+:?)?\u00a0/.test(this.source.split("\n")[line - 1] ?? "");
    const cause = isPasted ? "a no-break space (U+00A0) stands for a space. Type the line's spaces again." : problem;
    return new InputError(`${this.path}:${line}: ${cause}`);
  }
}
