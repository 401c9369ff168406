import { randomInt } from "node:crypto";
import type { Catalog } from "../../settings/param-types.ts";
import { printSetup } from "../../settings/print.ts";
import { randomSetup } from "../../settings/randomize.ts";
import { filesOf, type Setup } from "../../settings/setup.ts";
import { InputError } from "../../support/errors.ts";
import { quoted } from "../../support/nearest.ts";
import { type Demo, demoFromFile, resolveScene } from "../demo/demo.ts";
import { END_SCENE, MAXIMUM_SCENES } from "../rkt-settings.ts";
import type { Sequencer } from "../sequencer.ts";
import { confineFiles } from "./confine-files.ts";
import { DemoStore, type Version } from "./demo-store.ts";
import { freeSlot } from "./free-slot.ts";
import { type Change, History } from "./history.ts";
import { printDemoFile, printModuleSettings } from "./print-demo.ts";
import { isSameSetup } from "./same-setup.ts";
import { copyOf, rerolled } from "./scene-variants.ts";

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
  private setups: ReadonlyMap<number, Setup> = new Map();
  private texts = new Map<number, string>();
  private store: DemoStore | undefined;
  /** The version of the file that the scenes are known to match. */
  private matched: Version | undefined;
  private currentProblem: string | undefined;
  private readonly history = new History();
  private readonly vacated = new Set<number>();
  private readonly listeners = new Set<() => void>();

  /** The sequencer must be showing the demo's scenes. */
  constructor(
    private readonly sequencer: Sequencer,
    private demo: Demo,
  ) {
    if (demo.file && !hasOwnScenes(demo)) this.store = new DemoStore(demo.file.path);
    this.takeScenes(demo);
  }

  /** In order of slot. An edit makes a new map, in which the scenes that it left alone are the same objects. */
  get scenes(): ReadonlyMap<number, Setup> {
    return this.setups;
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
    return this.edit(freeSlot(this.sequencer, this.vacated), settings);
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
    this.sceneAt(slot);
    return this.edit(slot, undefined);
  }

  duplicate(slot: number): EditResult {
    this.catchUp();
    return this.add(copyOf(this.sceneAt(slot), this.setups.values()));
  }

  /** Gives a scene new random settings, or with no slot, adds a random scene. */
  randomize(slot: number | undefined, seed: number = randomInt(2 ** 32)): EditResult {
    if (seed >>> 0 !== seed) throw new InputError(`${seed} is not a seed. Give a whole number from 0 to 0xffffffff.`);
    if (slot === undefined) return { ...this.add(printSetup(randomSetup(this.catalog, seed))), seed };
    this.catchUp(slot);
    return { ...this.edit(slot, rerolled(this.sceneAt(slot), slot, this.catalog, seed)), seed };
  }

  /** Shows a scene whatever the scene track says. A pin is not saved, and not undone. */
  pin(slot: number | undefined): EditResult {
    if (slot !== undefined) this.sceneAt(slot);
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
    return printModuleSettings(this.demo, this.setups);
  }

  /** Writes a new demo file in the demo's folder, which takes the edits from now on. */
  saveAs(fileName: string): EditResult {
    if (this.store) throw new InputError(`every edit is saved in ${this.store.path} already.`);
    const source = printDemoFile(this.demo, this.sequencer.stage.seed, this.texts);
    this.store = DemoStore.create(this.demo.folder, fileName, source);
    this.announce();
    return { orphanedTracks: [] };
  }

  /**
   * Takes new modules and a newer reading of the demo, or with none, keeps the scenes' settings. Scenes keep their
   * contexts unless they changed or are `stale`. Edits to the slots that changed can no longer be undone.
   */
  adopt(demo: Demo | undefined, catalog: Catalog, stale?: (setup: Setup) => boolean): EditResult {
    const fromFile = demo && !hasOwnScenes(demo) ? demo : undefined;
    const scenes =
      fromFile?.scenes ?? new Map([...this.texts].map(([at, text]) => [at, resolveScene(text, at, catalog)]));
    const before = this.identity();
    this.sequencer.stage.catalog = catalog;
    this.demo = demo ?? this.demo;
    const orphanedTracks = fromFile ? this.takeScenes(fromFile, stale) : this.show(this.texts, scenes, stale);
    this.announceIfChanged(before);
    return { orphanedTracks };
  }

  private get catalog(): Catalog {
    return this.sequencer.stage.catalog;
  }

  private sceneAt(slot: number): Setup {
    const setup = this.setups.get(slot);
    if (setup) return setup;
    throw new InputError(`there is no scene ${slot}. The scenes are: ${[...this.setups.keys()].join(", ") || "none"}.`);
  }

  /** Takes in what others have saved. Refuses where that is broken, or has changed the slot about to be edited. */
  private catchUp(slot?: number): void {
    const version = this.store?.read();
    if (!version || version === this.matched) return;
    const [identity, before] = [this.identity(), slot === undefined ? undefined : this.texts.get(slot)];
    this.takeScenes(demoFromFile(version.file, this.catalog, []));
    this.matched = version;
    this.announceIfChanged(identity);
    if (slot === undefined || this.texts.get(slot) === before) return;
    throw new InputError(`scene ${slot} was changed in ${this.file} just now. Look at it, and try again.`);
  }

  private takeScenes(demo: Demo, stale?: (setup: Setup) => boolean): string[] {
    const written = hasOwnScenes(demo) ? undefined : demo.file?.scenes;
    const texts = new Map(
      [...demo.scenes].map(([slot, setup]) => [slot, written?.get(slot)?.text ?? printSetup(setup)]),
    );
    this.history.forget((slot) => texts.get(slot) !== this.texts.get(slot));
    this.matched = undefined;
    return this.show(texts, demo.scenes, stale);
  }

  private edit(slot: number, settings: string | undefined): EditResult {
    const after = settings?.trim();
    const setup = this.resolve(slot, after);
    // What the author named by hand may be anywhere.
    const named = new Set([...this.setups.values()].flatMap(filesOf));
    confineFiles(setup ? filesOf(setup).filter((file) => !named.has(file)) : [], this.demo.folder);
    if (after === this.texts.get(slot)) return { slot, orphanedTracks: [] };
    const before = { text: this.texts.get(slot), version: this.matched };
    const orphanedTracks = this.commit(slot, after, setup);
    this.history.record({ slot, before, after: { text: after, version: this.matched } });
    this.announce();
    return { slot, orphanedTracks };
  }

  private travel(direction: "undo" | "redo"): EditResult {
    const change: Change | undefined = this.history.next(direction);
    if (!change) throw new InputError(`there is nothing to ${direction}.`);
    const { slot, before, after } = change;
    this.catchUp(slot);
    const [from, to] = direction === "undo" ? [after, before] : [before, after];
    // A file that nobody else has touched goes back byte for byte.
    const exact = from.version === this.matched ? to.version : undefined;
    const orphanedTracks = this.commit(slot, to.text, this.resolve(slot, to.text), exact);
    this.history.move(direction);
    this.announce();
    return { slot, orphanedTracks };
  }

  private resolve(slot: number, text: string | undefined): Setup | undefined {
    if (text === undefined) return undefined;
    if (!this.setups.has(slot) && this.setups.size >= MAXIMUM_SCENES) {
      throw new InputError(`the limit is ${MAXIMUM_SCENES} scenes. Remove one first.`);
    }
    const setup = resolveScene(text, slot, this.catalog);
    const twin = [...this.setups].find(([at, { label }]) => at !== slot && label && label === setup.label);
    if (twin) throw new InputError(`scene ${twin[0]} has the label ${quoted(setup.label ?? "")} too. Rename one.`);
    return setup;
  }

  private commit(slot: number, text: string | undefined, setup: Setup | undefined, exact?: Version): string[] {
    if (this.store && this.matched) {
      const next = exact ?? this.store.withScene(this.matched, slot, text);
      this.store.write(next, this.matched);
      this.matched = next;
    }
    return this.show(withSlot(this.texts, slot, text), withSlot(this.setups, slot, setup));
  }

  /** Gives the keyed tracks that this leaves without a tap. */
  private show(
    texts: Map<number, string>,
    setups: ReadonlyMap<number, Setup>,
    stale?: (setup: Setup) => boolean,
  ): string[] {
    const { sequencer } = this;
    const before = sequencer.trackNames();
    const kept = [...setups].map(([slot, setup]): [number, Setup] => {
      const old = this.setups.get(slot);
      return [slot, old && !stale?.(old) && isSameSetup(old, setup) ? old : setup];
    });
    for (const slot of this.setups.keys()) if (!setups.has(slot)) this.vacated.add(slot);
    this.setups = new Map(kept.sort(([a], [b]) => a - b));
    this.texts = new Map([...texts].sort(([a], [b]) => a - b));
    sequencer.setScenes(this.setups);
    if (this.pinned !== undefined && !setups.has(this.pinned)) sequencer.pinned = undefined;
    const after = new Set(sequencer.trackNames());
    return before.filter((name) => !after.has(name) && sequencer.tracks.get(name).size > 0);
  }

  /** All that a reading of the files can change for a listener. */
  private identity(): unknown[] {
    return [printSetup(this.demo.setup), ...this.catalog.all(), ...[...this.setups].flat()];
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

function withSlot<Value>(map: ReadonlyMap<number, Value>, slot: number, value: Value | undefined): Map<number, Value> {
  const copy = new Map(map);
  if (value === undefined) copy.delete(slot);
  else copy.set(slot, value);
  return copy;
}
