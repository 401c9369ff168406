import { appendFileSync, readFileSync } from "node:fs";
import { packChange, unpackChange } from "../../rocket/key-change.ts";
import { unlessMissing } from "../../rocket/read-file.ts";
import { writeNote } from "../rkt/tracks/notes-folder.ts";
import { messageOf, type Report } from "../support/errors.ts";
import { type Change, isEmpty, joined, overlap } from "./change.ts";

const MAXIMUM_STEPS = 200;
/** Moving every key of a large demo makes a large step, so fewer of those are kept. */
const MAXIMUM_KEYS = 1_000_000;
/** The file is written afresh, without what has been joined or forgotten, each time that it has grown by this much. */
const REWRITE_BYTES = 8 * 2 ** 20;

export type Direction = "undo" | "redo";

/** A change, and whether it `joins` the step before it. */
interface StepEntry {
  readonly change: Change;
  readonly joins: boolean;
}

/** A line of the history's file. */
type Entry = Direction | StepEntry;

/** The changes that can be undone and redone. Each thing that happens to it is a line in a file, read at the next start. */
export class History {
  private steps: Record<Direction, Change[]> = { undo: [], redo: [] };
  /** The gesture that made the last step, while more of it may follow. */
  private gesture: string | undefined;
  private path: string | undefined;
  /** Infinite until the file is known to hold the steps. */
  private appendedBytes = Number.POSITIVE_INFINITY;

  constructor(private readonly report: Report) {}

  /** Keeps the history in a file from now on. An empty history first takes the steps that an earlier run left there. */
  keepIn(path: string): void {
    this.path = path;
    if (this.next("undo") || this.next("redo")) return void this.save();
    try {
      const lines = (unlessMissing(path, () => readFileSync(path, "utf8")) ?? "").split("\n");
      // What follows the last line end was cut short by a crash.
      for (const line of lines.slice(0, -1)) this.take(parseEntry(line));
    } catch {
      this.steps = { undo: [], redo: [] };
      this.report(`${path} is damaged, so the edits of earlier runs cannot be undone.`);
    }
  }

  /** The step that an undo would reverse, or a redo would make again. */
  next(direction: Direction): Change | undefined {
    return this.steps[direction].at(-1);
  }

  /** Adds a client's change as a step, or to the last step if the same gesture made that. */
  record(change: Change, gesture: string | undefined): void {
    const entry = { change, joins: gesture !== undefined && gesture === this.gesture };
    this.gesture = this.addStep(entry) ? gesture : undefined;
    this.save(entry);
  }

  /** Takes a change that another program made. It is not ours to undo, and nor is any step that it overtakes. */
  recordOutside(change: Change): void {
    this.forget((step) => overlap(step, change));
  }

  /** The next undo or redo has been made. */
  move(direction: Direction): void {
    this.take(direction);
    this.gesture = undefined;
    this.save(direction);
  }

  forget(isOutdated: (step: Change) => boolean): void {
    const { undo, redo } = this.steps;
    this.steps = { undo: undo.filter((step) => !isOutdated(step)), redo: redo.filter((step) => !isOutdated(step)) };
    if (this.steps.undo.length === undo.length && this.steps.redo.length === redo.length) return;
    this.gesture = undefined;
    this.save();
  }

  private take(entry: Entry): void {
    const { steps } = this;
    if (typeof entry === "string") steps[entry === "undo" ? "redo" : "undo"].push(...steps[entry].splice(-1));
    else this.addStep(entry);
  }

  /** Says whether that left a step. A gesture that is back where it began leaves none. */
  private addStep({ change, joins }: StepEntry): boolean {
    const { steps } = this;
    const last = joins ? steps.undo.pop() : undefined;
    const step = last ? joined(last, change) : change;
    const undo = [...steps.undo, ...(isEmpty(step) ? [] : [step])].slice(-MAXIMUM_STEPS);
    let keys = undo.reduce((sum, each) => sum + keysIn(each), 0);
    while (keys > MAXIMUM_KEYS && undo.length > 1) keys -= keysIn(undo.shift() as Change);
    this.steps = { undo, redo: [] };
    return !isEmpty(step);
  }

  /** Adds an entry to the file, or with none, writes it afresh. The edit itself is safe whether or not this works. */
  private save(entry?: Entry): void {
    if (this.path === undefined) return;
    try {
      if (entry && this.appendedBytes < REWRITE_BYTES) {
        const line = formatEntry(entry);
        appendFileSync(this.path, line);
        this.appendedBytes += line.length;
        return;
      }
      const { undo, redo } = this.steps;
      const made = [...undo, ...[...redo].reverse()].map((change): Entry => ({ change, joins: false }));
      writeNote(this.path, [...made, ...redo.map((): Entry => "undo")].map(formatEntry).join(""));
      this.appendedBytes = 0;
    } catch (error) {
      // The folder may only have been cleaned away, and writing afresh makes it again.
      if (entry) return void this.save();
      this.report(`The history will not outlast this run: ${messageOf(error)}.`);
      this.path = undefined;
    }
  }
}

function keysIn({ keys }: Change): number {
  return keys.reduce((sum, { removed, added }) => sum + removed.length + added.length, 0);
}

function formatEntry(entry: Entry): string {
  if (typeof entry === "string") return `${entry}\n`;
  return `${JSON.stringify({ ...entry.change, keys: entry.change.keys.map(packChange), joins: entry.joins })}\n`;
}

function parseEntry(line: string): Entry {
  if (line === "undo" || line === "redo") return line;
  const { scenes, settings, keys, patches, joins } = JSON.parse(line);
  const change = { scenes: [...scenes], settings: [...settings], keys: keys.map(unpackChange), patches: [...patches] };
  return { change, joins };
}
