import { type Demo, resolveScene } from "../rkt/demo/demo.ts";
import { readBaseline } from "../rkt/follow/baseline-file.ts";
import { FileFollower } from "../rkt/follow/file-follower.ts";
import type { Scenes } from "../rkt/follow/module-tree.ts";
import { type Answers, UnclearEdit } from "../rkt/follow/questions.ts";
import { writeRecords } from "../rkt/follow/write-records.ts";
import type { Sequencer } from "../rkt/sequencer.ts";
import { DemoStore, settingsOf, type Version } from "../rkt/table/demo-store.ts";
import { patchBetween } from "../rkt/table/file-patch.ts";
import { printDemoFile } from "../rkt/table/print-demo.ts";
import { Slots, type Stale } from "../rkt/table/slots.ts";
import type { Catalog } from "../settings/param-types.ts";
import { printSetup } from "../settings/print.ts";
import type { Setup } from "../settings/setup.ts";
import { InputError } from "../support/errors.ts";
import { report } from "../support/report.ts";
import { type Change, NO_CHANGE, textChanges } from "./change.ts";
import { type DemoProduction, produceDemo, toEntry } from "./production.ts";

/** A change that has been made, and the keyed tracks that it left without a tap. */
export interface Made {
  readonly change: Change;
  readonly orphanedTracks: string[];
}

/** The session's part that is written in the demo file: scenes and settings. It never overwrites what others saved. */
export class DemoText {
  /** Its texts are as they are written, whereas its setups have followed the `unrecorded` moves. */
  readonly slots: Slots;
  readonly follower: FileFollower;
  private store: DemoStore | undefined;
  /** The version of the file that is playing. Undefined until the file is first read again. */
  private version: Version | undefined;

  /** The sequencer must be showing the demo's scenes. */
  constructor(
    /** Its `demo.scenes` are as they were last read. Those that play are in `slots`. */
    public production: DemoProduction,
    private readonly sequencer: Sequencer,
  ) {
    const { demo } = production;
    this.store = demo.file && new DemoStore(demo.file.path);
    this.slots = new Slots(sequencer);
    this.slots.setAll(sceneTexts(demo), demo.scenes);
    const earlier = this.file === undefined ? undefined : readBaseline(this.file, production.catalog);
    const written = earlier ? this.slots.resolveAll(production.catalog) : demo.scenes;
    this.follower = new FileFollower(written, sequencer.tracks, () => this.file, report, earlier);
    if (earlier) this.slots.setAll(this.slots.texts, this.follower.take(written));
  }

  /** Where edits are written. Undefined where the scenes came from the command line, until `saveAs`. */
  get file(): string | undefined {
    return hasOwnScenes(this.production.demo) ? undefined : this.store?.path;
  }

  /** The file's settings as they are written, with its title. */
  get settings(): ReadonlyMap<string, string> {
    const { file } = this.production.demo;
    return file ? settingsOf(file) : new Map();
  }

  /** Takes in what others have saved. Throws, changing nothing, where that is broken. */
  reread(catalog = this.production.catalog): Made | undefined {
    const version = this.store?.read();
    if (!version || (version === this.version && catalog === this.production.catalog)) return undefined;
    const next = produceDemo(version.file, catalog, this.production.flags);
    const [settings, scenes] = [this.settings, this.slots.texts];
    const isReseeded = next.seed !== this.production.seed;
    const stale = (): boolean => isReseeded;
    const [texts, setups] = hasOwnScenes(next.demo)
      ? [scenes, this.slots.resolveAll(catalog)]
      : [sceneTexts(next.demo), next.demo.scenes];
    this.adopt(next, version);
    const change = { ...NO_CHANGE, scenes: textChanges(scenes, texts), settings: textChanges(settings, this.settings) };
    return { change, orphanedTracks: this.slots.setAll(texts, this.follower.take(setups), stale) };
  }

  /** Keeps the scenes' settings, and makes those again that are `stale` or use a module that is new in the catalog. */
  remake(catalog: Catalog, stale?: Stale): string[] {
    const setups = this.slots.resolveAll(catalog);
    this.adopt({ ...this.production, catalog }, this.version);
    return this.slots.setAll(this.slots.texts, this.follower.take(setups), stale);
  }

  /** Whether the scenes and settings are as a change expects to find them. */
  fits({ scenes, settings }: Change): boolean {
    const written = this.settings;
    return (
      scenes.every(({ name, before }) => this.slots.texts.get(name) === before) &&
      settings.every(({ name, before }) => written.get(name) === before)
    );
  }

  /** Checks a change, writes it, runs `alongside` and shows it. If any of that throws, nothing has changed. */
  make(change: Change, alongside: () => void): Made {
    const { store, version, production } = this;
    const { texts, setups } = this.slots.after(change.scenes, production.catalog);
    const show = (): string[] => {
      this.follower.takeWritten(
        change.scenes.map(({ name }) => name),
        setups,
      );
      return this.slots.setAll(texts, setups);
    };
    if (!store || !version || this.file === undefined) {
      alongside();
      return { change, orphanedTracks: show() };
    }
    const next = store.changed(version, change);
    const resolved =
      change.settings.length > 0
        ? produceDemo(next.file, production.catalog, production.flags)
        : { ...production, demo: { ...production.demo, file: next.file } };
    const written = this.settings;
    store.write(next, version);
    try {
      alongside();
    } catch (error) {
      store.write(version, next);
      throw error;
    }
    this.adopt(resolved, next);
    const settings = textChanges(written, this.settings);
    // An undo must bring back the scenes as they ran, which is more than their text said if moves were unrecorded.
    const scenes = change.scenes.map((scene) => ({ ...scene, before: this.recorded(scene.name, this.slots.setups) }));
    const isExact = scenes.every(({ before }, index) => before === change.scenes[index]?.before);
    const patches = isExact ? [patchBetween(version.bytes, next.bytes)] : [];
    return { change: { ...change, scenes, settings, patches }, orphanedTracks: show() };
  }

  /** Writes the unrecorded moves into the file. Throws, changing nothing, while a question has no answer. */
  recordMoves(answers: Answers | undefined): Made {
    const { scenes, unrecorded } = this.follower.answered(answers);
    if (unrecorded?.questions.length) throw new UnclearEdit(unrecorded.questions);
    const { texts } = this.slots;
    const changes = textChanges(texts, new Map([...texts.keys()].map((slot) => [slot, this.recorded(slot, scenes)])));
    const change = { ...NO_CHANGE, scenes: changes };
    const written = changes.length > 0 ? this.make(change, () => {}).orphanedTracks : [];
    return { change, orphanedTracks: [...written, ...this.discardMoves()] };
  }

  /** Runs the scenes exactly as the file has them, and gives the keyed tracks that this leaves without a tap. */
  discardMoves(): string[] {
    return this.slots.setAll(this.slots.texts, this.follower.discard());
  }

  /** Writes a new demo file in the demo's folder, which takes the edits from now on. */
  saveAs(name: string): void {
    if (this.file !== undefined) throw new InputError(`every edit is saved in ${this.file} already.`);
    const { demo, seed, catalog, flags } = this.production;
    this.store = DemoStore.create(demo.folder, name, printDemoFile(demo, seed, this.slots.texts));
    const version = this.store.read();
    const set = flags?.set?.filter((entry) => toEntry(entry).key?.toLowerCase() !== "scenes");
    this.adopt(produceDemo(version.file, catalog, { ...flags, set }), version);
  }

  /** A scene's text with the records that it has among `running`. */
  private recorded(slot: number, running: Scenes): string | undefined {
    const [text, setup] = [this.slots.texts.get(slot), running.get(slot)];
    if (text === undefined || !setup || !this.follower.unrecorded) return text;
    return writeRecords(text, resolveScene(text, slot, this.production.catalog), setup);
  }

  private adopt(production: DemoProduction, version: Version | undefined): void {
    this.production = production;
    this.version = version;
    this.sequencer.stage.configure({ catalog: production.catalog, seed: production.seed });
  }
}

/** Whether the scenes came from the command line, by `--module` or `--set scenes=`. */
function hasOwnScenes({ file, setup }: Demo): boolean {
  return !file || (setup.settings.scenes as readonly Setup[]).length > 0;
}

function sceneTexts(demo: Demo): Map<number, string> {
  const written = hasOwnScenes(demo) ? undefined : demo.file?.scenes;
  return new Map([...demo.scenes].map(([slot, setup]) => [slot, written?.get(slot)?.text ?? printSetup(setup)]));
}
