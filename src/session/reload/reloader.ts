import { resolve } from "node:path";
import type { AuthorModules } from "../../authors/author-modules.ts";
import { readDemoFile } from "../../rkt/demo/demo-file.ts";
import type { Catalog } from "../../settings/param-types.ts";
import { FolderShaders } from "../../shader/node/folder-shaders.ts";
import { report } from "../../support/report.ts";
import { catalogWith } from "../load-catalog.ts";
import type { Session } from "../session.ts";
import { type Place, PlaceWatcher } from "./place-watcher.ts";
import { filePlaces, modulePlaces, trackPlaces } from "./places.ts";
import { SceneFiles } from "./scene-files.ts";

/** A save is often several writes, and a checkout several files. */
const SETTLE_MILLISECONDS = 15;

/** All that the reloader may know of the session, and ask of it. */
type Owner = Pick<
  Session,
  "demo" | "scenes" | "sequencer" | "changed" | "attempt" | "reloadText" | "remakeScenes" | "reloadKeys" | "settled"
>;

/**
 * Tells the session when its files change. Every change starts one pass over all of them, so the order and the number
 * of events do not matter. A broken part keeps its last good version and stops no other.
 */
export class Reloader {
  private readonly watcher = new PlaceWatcher();
  private readonly sceneFiles: SceneFiles;
  private readonly shaders: FolderShaders;
  private moduleFolders: readonly string[];
  private catalog: Catalog;
  private readonly noticed = { text: false, keys: false };
  private timer: NodeJS.Timeout | undefined;
  private passes: Promise<void> = Promise.resolve();
  private closed = false;

  constructor(
    private readonly session: Owner,
    private readonly authors: AuthorModules,
  ) {
    const { demo, sequencer } = session;
    this.moduleFolders = demo.file?.moduleFolders ?? [];
    this.catalog = sequencer.stage.catalog;
    this.sceneFiles = new SceneFiles(sequencer.stage, demo.folder);
    this.shaders = FolderShaders.of(demo.folder);
    this.noteScenes();
    session.changed.subscribe(() => {
      this.noteScenes();
      // The demo may name other files now.
      this.schedule();
    });
  }

  async start(): Promise<void> {
    await this.watcher.set(this.places());
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.passes;
    this.shaders.keep([]);
    await this.watcher.set([]);
  }

  private schedule(part?: "text" | "keys"): void {
    if (part) this.noticed[part] = true;
    this.timer ??= setTimeout(() => {
      this.passes = this.passes.then(() => {
        this.timer = undefined;
        return this.closed ? undefined : this.pass();
      });
    }, SETTLE_MILLISECONDS);
  }

  private async pass(): Promise<void> {
    const { session } = this;
    const { text, keys } = this.noticed;
    this.noticed.text = this.noticed.keys = false;
    if (text) {
      await session.attempt("modules", () => this.reloadModules().finally(() => this.reloadShaders()));
      await session.attempt("scenes", () => session.reloadText(this.catalog));
      await session.attempt("assets", () => this.reloadAssets());
      await session.settled();
    }
    if (keys) await session.reloadKeys();
    await this.watcher.set(this.places());
  }

  private async reloadModules(): Promise<void> {
    const { authors } = this;
    try {
      this.moduleFolders = readDemoFile(this.session.demo.file?.path ?? "").moduleFolders;
    } catch {
      // The next step reports it.
    }
    const before = authors.modules;
    await authors.load(this.moduleFolders);
    const isSame = before.length === authors.modules.length && before.every((old) => authors.modules.includes(old));
    if (!isSame) this.catalog = catalogWith(authors, this.session.demo.folder);
    if (authors.problems[0] !== undefined) throw new Error(authors.problems[0]);
  }

  private async reloadShaders(): Promise<void> {
    const before = this.shaders.revision;
    try {
      await this.shaders.reload(() => this.schedule("text"));
    } finally {
      // A new catalog makes the scenes be resolved again, although their text is the same.
      if (this.shaders.revision !== before) this.catalog = catalogWith(this.authors, this.session.demo.folder);
    }
  }

  private noteScenes(): void {
    this.sceneFiles.note(this.session.scenes.values());
    this.shaders.keep([...this.session.scenes.values()]);
  }

  private async reloadAssets(): Promise<void> {
    const { session } = this;
    const { ready, failure } = await this.sceneFiles.findChanged(session.scenes.values());
    const slots = [...session.scenes].filter(([, setup]) => ready.has(setup)).map(([slot]) => slot);
    if (slots.length > 0) {
      session.remakeScenes((setup) => ready.has(setup));
      report(`Reloaded the files of scene ${slots.join(", ")}.`);
    }
    if (failure) throw failure;
  }

  private places(): Place[] {
    const { demo, scenes } = this.session;
    const { base, document, music } = demo.settings;
    const assets = [...scenes.values()].flatMap((setup) => this.sceneFiles.pathsOf(setup));
    const files = [demo.file?.path, music?.path, ...assets, ...this.shaders.paths].flatMap((path) =>
      path ? resolve(path) : [],
    );
    return [
      ...filePlaces(files, () => this.schedule("text")),
      ...modulePlaces(this.moduleFolders, this.authors.sources, () => this.schedule("text")),
      ...[base, document].flatMap((path) => (path ? trackPlaces(path, () => this.schedule("keys")) : [])),
    ];
  }
}
