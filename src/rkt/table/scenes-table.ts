import { randomInt } from "node:crypto";
import type { Catalog } from "../../settings/param-types.ts";
import { printSetup } from "../../settings/print.ts";
import { randomSetup } from "../../settings/randomize.ts";
import { filesOf, type Setup } from "../../settings/setup.ts";
import { InputError } from "../../support/errors.ts";
import { type Demo, demoFromFile, resolveScene } from "../demo/demo.ts";
import { END_SCENE } from "../rkt-settings.ts";
import type { Sequencer } from "../sequencer.ts";
import { confineFiles } from "./confine-files.ts";
import { DemoStore, type Version } from "./demo-store.ts";
import { freeSlot } from "./free-slot.ts";
import { History } from "./history.ts";
import { printDemoFile, printModuleSettings } from "./print-demo.ts";
import { copyOf, rerolled } from "./scene-variants.ts";
import { Slots, type Stale } from "./slots.ts";

export interface EditResult {
  /** The slot that was changed. */
  readonly slot?: number;
  /** Tracks with keys that drove a tap before the edit and drive none after it. Their keys are kept. */
  readonly orphanedTracks: string[];
  /** What `randomize` used. */
  readonly seed?: number;
}

/**
 * The scenes of a running demo. An edit is checked, written to the demo file and shown before it returns, or it throws
 * an InputError and changes nothing. It first takes in what others have saved to the file, and never overwrites that.
 */
export class ScenesTable {
  private readonly slots: Slots;
  private store: DemoStore | undefined;
  /** The version of the file that the scenes are known to match. */
  private matched: Version | undefined;
  private currentProblem: string | undefined;
  private readonly history = new History();
  private readonly listeners = new Set<() => void>();

  /** The sequencer must be showing the demo's scenes. */
  constructor(
    private readonly sequencer: Sequencer,
    private demo: Demo,
  ) {
    this.slots = new Slots(sequencer);
    if (demo.file && !hasOwnScenes(demo)) this.store = new DemoStore(demo.file.path);
    this.takeScenes(demo);
  }

  /** In order of slot. An edit makes a new map, in which the scenes that it left alone are the same objects. */
  get scenes(): ReadonlyMap<number, Setup> {
    return this.slots.setups;
  }

  get pinned(): number | undefined {
    return this.sequencer.pinned;
  }

  get canUndo(): boolean {
    return this.history.next("undo") !== undefined;
  }

  get canRedo(): boolean {
    return this.history.next("redo") !== undefined;
  }

  /** Where edits are written. Undefined where the scenes came from the command line, until `saveAs`. */
  get file(): string | undefined {
    return this.store?.path;
  }

  /** What is wrong with a file or a module on the disk, while its last good version runs. */
  get problem(): string | undefined {
    return this.currentProblem;
  }

  set problem(problem: string | undefined) {
    if (problem === this.currentProblem) return;
    this.currentProblem = problem;
    this.announce();
  }

  /** Hears of every change to the scenes, the pin, the file, the problem and the modules. Gives the way to stop. */
  onChange(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  add(settings: string): EditResult {
    this.catchUp();
    return this.edit(freeSlot(this.sequencer, this.slots.vacated), settings);
  }

  /** An empty slot is filled. */
  replace(slot: number, settings: string): EditResult {
    if (!Number.isInteger(slot) || slot < 0 || slot >= END_SCENE) {
      throw new InputError(`${slot} is not a scene number from 0 to ${END_SCENE - 1}.`);
    }
    this.catchUp(slot);
    return this.edit(slot, settings);
  }

  remove(slot: number): EditResult {
    this.catchUp(slot);
    this.slots.at(slot);
    return this.edit(slot, undefined);
  }

  duplicate(slot: number): EditResult {
    this.catchUp();
    return this.add(copyOf(this.slots.at(slot), this.slots.setups.values()));
  }

  /** Gives a scene new random settings, or with no slot, adds a random scene. */
  randomize(slot: number | undefined, seed: number = randomInt(2 ** 32)): EditResult {
    if (seed >>> 0 !== seed) throw new InputError(`${seed} is not a seed. Give a whole number from 0 to 0xffffffff.`);
    if (slot === undefined) return { ...this.add(printSetup(randomSetup(this.catalog, seed))), seed };
    this.catchUp(slot);
    return { ...this.edit(slot, rerolled(this.slots.at(slot), slot, this.catalog, seed)), seed };
  }

  /** Shows a scene whatever the scene track says. A pin is not saved, and not undone. */
  pin(slot: number | undefined): EditResult {
    if (slot !== undefined) this.slots.at(slot);
    this.sequencer.pinned = slot;
    this.announce();
    return { slot, orphanedTracks: [] };
  }

  undo(): EditResult {
    return this.travel("undo");
  }

  redo(): EditResult {
    return this.travel("redo");
  }

  /** The value of `--module` that shows these scenes. */
  moduleSettings(): string {
    return printModuleSettings(this.demo, this.slots.setups);
  }

  /** Writes a new demo file in the demo's folder, which takes the edits from now on. */
  saveAs(fileName: string): EditResult {
    if (this.store) throw new InputError(`every edit is saved in ${this.store.path} already.`);
    const source = printDemoFile(this.demo, this.sequencer.stage.seed, this.slots.texts);
    this.store = DemoStore.create(this.demo.folder, fileName, source);
    this.announce();
    return { orphanedTracks: [] };
  }

  /**
   * Takes new modules and a newer reading of the demo, or with none, keeps the scenes' settings. Scenes keep their
   * contexts unless they changed or are `stale`. Edits to the slots that changed can no longer be undone.
   */
  adopt(demo: Demo | undefined, catalog: Catalog, stale?: Stale): EditResult {
    const fromFile = demo && !hasOwnScenes(demo) ? demo : undefined;
    const scenes =
      fromFile?.scenes ?? new Map([...this.slots.texts].map(([at, text]) => [at, resolveScene(text, at, catalog)]));
    const before = this.identity();
    this.sequencer.stage.configure({ catalog });
    this.demo = demo ?? this.demo;
    const orphanedTracks = fromFile
      ? this.takeScenes(fromFile, stale)
      : this.slots.setAll(this.slots.texts, scenes, stale);
    this.announceIfChanged(before);
    return { orphanedTracks };
  }

  private get catalog(): Catalog {
    return this.sequencer.stage.catalog;
  }

  /** Takes in what others have saved. Refuses where that is broken, or has changed the slot about to be edited. */
  private catchUp(slot?: number): void {
    const version = this.store?.read();
    if (!version || version === this.matched) return;
    const [identity, before] = [this.identity(), slot === undefined ? undefined : this.slots.texts.get(slot)];
    this.takeScenes(demoFromFile(version.file, this.catalog, []));
    this.matched = version;
    this.announceIfChanged(identity);
    if (slot === undefined || this.slots.texts.get(slot) === before) return;
    throw new InputError(`scene ${slot} was changed in ${this.file} just now. Look at it, and try again.`);
  }

  private takeScenes(demo: Demo, stale?: Stale): string[] {
    const written = hasOwnScenes(demo) ? undefined : demo.file?.scenes;
    const texts = new Map(
      [...demo.scenes].map(([slot, setup]) => [slot, written?.get(slot)?.text ?? printSetup(setup)]),
    );
    this.history.forget((slot) => texts.get(slot) !== this.slots.texts.get(slot));
    this.matched = undefined;
    return this.slots.setAll(texts, demo.scenes, stale);
  }

  private edit(slot: number, settings: string | undefined): EditResult {
    const after = settings?.trim();
    const setup = this.slots.resolve(slot, after);
    // What the author named by hand may be anywhere.
    const named = this.slots.files;
    confineFiles(setup ? filesOf(setup).filter((file) => !named.has(file)) : [], this.demo.folder);
    if (after === this.slots.texts.get(slot)) return { slot, orphanedTracks: [] };
    const before = { text: this.slots.texts.get(slot), version: this.matched };
    const orphanedTracks = this.commit(slot, after, setup);
    this.history.record({ slot, before, after: { text: after, version: this.matched } });
    this.announce();
    return { slot, orphanedTracks };
  }

  private travel(direction: "undo" | "redo"): EditResult {
    const change = this.history.next(direction);
    if (!change) throw new InputError(`there is nothing to ${direction}.`);
    const { slot, before, after } = change;
    this.catchUp(slot);
    const [from, to] = direction === "undo" ? [after, before] : [before, after];
    // A file that nobody else has touched goes back byte for byte.
    const exact = from.version === this.matched ? to.version : undefined;
    const orphanedTracks = this.commit(slot, to.text, this.slots.resolve(slot, to.text), exact);
    this.history.move(direction);
    this.announce();
    return { slot, orphanedTracks };
  }

  private commit(slot: number, text: string | undefined, setup: Setup | undefined, exact?: Version): string[] {
    if (this.store && this.matched) {
      const next = exact ?? this.store.withScene(this.matched, slot, text);
      this.store.write(next, this.matched);
      this.matched = next;
    }
    return this.slots.set(slot, text, setup);
  }

  /** All that a reading of the files can change for a listener. */
  private identity(): unknown[] {
    return [printSetup(this.demo.setup), ...this.catalog.all(), ...[...this.slots.setups].flat()];
  }

  private announceIfChanged(before: readonly unknown[]): void {
    const after = this.identity();
    if (after.length !== before.length || after.some((part, index) => part !== before[index])) this.announce();
  }

  private announce(): void {
    for (const listener of [...this.listeners]) listener();
  }
}

/** Whether the scenes came from the command line, by `--module` or `--set scenes=`. */
function hasOwnScenes({ file, setup }: Demo): boolean {
  return !file || (setup.settings.scenes as readonly Setup[]).length > 0;
}
