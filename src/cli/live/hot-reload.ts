import { join, relative, resolve, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { AuthorModules } from "../../authors/author-modules.ts";
import { shownPath } from "../../authors/module-files.ts";
import type { Demo } from "../../rkt/demo/demo.ts";
import { type DemoFile, readDemoFile } from "../../rkt/demo/demo-file.ts";
import type { RktSettings } from "../../rkt/rkt-settings.ts";
import type { Sequencer } from "../../rkt/sequencer.ts";
import type { ScenesTable } from "../../rkt/table/scenes-table.ts";
import { belongsToBase, loadTracks, watchPaths } from "../../rkt/tracks/load-tracks.ts";
import type { Catalog } from "../../settings/param-types.ts";
import { messageOf } from "../../support/errors.ts";
import { catalogWith } from "../load-catalog.ts";
import type { DemoProduction } from "../production.ts";
import { report } from "../report.ts";
import { AssetReloader, stampOf } from "./hot-reload-assets.ts";
import { TrackReloader } from "./hot-reload-tracks.ts";
import { type Place, PlaceWatcher, withTarget } from "./hot-reload-watcher.ts";
import type { LiveSession } from "./live-session.ts";

/** A save is often several writes, and a checkout several files. */
const SETTLE_MILLISECONDS = 15;
const NOT_A_SOURCE = /(^|[/\\])(\.|node_modules)|\.gen\.ts$/;
const NEED_A_RESTART = {
  listen: "listen",
  listenAddress: "listen_address",
  listenPort: "listen_port",
  webPort: "web_port",
} as const;

export interface HotReloadOptions {
  readonly session: LiveSession;
  readonly sequencer: Sequencer;
  readonly table: ScenesTable;
  readonly authors: AuthorModules;
  readonly file: DemoFile;
  readonly production: DemoProduction;
  /** Resolves a newer demo file as the first one was, with the command line's settings. */
  readonly produce: (file: DemoFile, catalog: Catalog) => DemoProduction;
}

/**
 * Keeps a session in step with its files. Every change starts one pass that compares all of them with what is running,
 * so the order and the number of events do not matter. A broken part keeps its last good version and stops no other.
 */
export class HotReload {
  private readonly watcher = new PlaceWatcher(report);
  private readonly tracks: TrackReloader;
  private readonly assets: AssetReloader;
  private readonly problems = new Map<string, string>();
  private production: DemoProduction;
  private moduleFolders: readonly string[];
  /** The settings that the tracks and the editor's link have now. */
  private linked: RktSettings;
  private musicStamp: string;
  private tracksChanged = false;
  private timer: NodeJS.Timeout | undefined;
  private passes: Promise<void> = Promise.resolve();
  private closed = false;

  private constructor(private readonly options: HotReloadOptions) {
    const { session, sequencer, table, production, file } = options;
    this.production = production;
    this.moduleFolders = file.moduleFolders;
    this.linked = production.demo.settings;
    this.musicStamp = stampOfMusic(production.demo.settings);
    this.tracks = new TrackReloader(sequencer.tracks, () => session.link?.connected ?? false, report);
    this.assets = new AssetReloader(table, sequencer.stage, file.folder, report);
    let wasConnected = false;
    session.player.tickListeners.add(() => {
      const connected = session.link?.connected ?? false;
      if (wasConnected && !connected) this.noticeTracks();
      wasConnected = connected;
    });
  }

  /** Watches until the session ends. */
  static async start(options: HotReloadOptions): Promise<void> {
    const reload = new HotReload(options);
    options.session.cleanUps.push(() => reload.close());
    await reload.watcher.set(reload.places());
  }

  private async close(): Promise<void> {
    this.closed = true;
    await this.passes;
    await this.watcher.set([]);
  }

  private readonly notice = (): void => {
    this.timer ??= setTimeout(() => {
      this.passes = this.passes.then(() => {
        this.timer = undefined;
        return this.closed ? undefined : this.pass();
      });
    }, SETTLE_MILLISECONDS);
  };

  private readonly noticeTracks = (): void => {
    this.tracksChanged = true;
    this.notice();
  };

  private async pass(): Promise<void> {
    await this.attempt("modules", () => this.reloadModules());
    await this.attempt("scenes", () => this.reloadDemo());
    await this.attempt("assets", () => this.assets.reload());
    await this.attempt("base", () => this.relink());
    if (this.tracksChanged) {
      this.tracksChanged = false;
      await this.attempt("tracks", () => this.tracks.reload(this.linked.base));
    }
    const musicStamp = stampOfMusic(this.production.demo.settings);
    if (musicStamp !== this.musicStamp) {
      this.musicStamp = musicStamp;
      await this.attempt("music", () => this.reloadMusic());
    }
    this.showProblem();
    await this.watcher.set(this.places());
  }

  private async attempt(part: string, reload: () => unknown): Promise<void> {
    try {
      await reload();
      this.problems.delete(part);
    } catch (error) {
      this.problems.set(part, messageOf(error));
    }
  }

  private showProblem(): void {
    const { table, session } = this.options;
    // A broken module comes first, since it may be why a scene does not resolve.
    const problem = this.problems.get("modules") ?? [...this.problems.values()][0];
    if (problem === table.problem) return;
    report(problem === undefined ? "All files are good again." : `${problem}\nThe last good version keeps playing.`);
    table.problem = problem;
    session.player.notice = problem?.replaceAll(`${shownPath(this.production.demo.folder)}${sep}`, "");
    session.player.redraw();
  }

  private async reloadModules(): Promise<void> {
    const { authors, file } = this.options;
    try {
      this.moduleFolders = readDemoFile(file.path).moduleFolders;
    } catch {
      // The next step reports it.
    }
    await authors.load(this.moduleFolders);
    if (authors.problems[0] !== undefined) throw new Error(authors.problems[0]);
  }

  /** It reads and adopts the file with no pause between, in which a client could have edited it. */
  private reloadDemo(): void {
    const { session, authors, file, produce } = this.options;
    const catalog = catalogWith(authors);
    try {
      const [old, next] = [this.production, produce(readDemoFile(file.path), catalog)];
      this.production = session.production = next;
      this.applySettings(old, next);
      this.adopt(next.demo, catalog, next.seed !== old.seed);
    } catch (error) {
      try {
        this.adopt(undefined, catalog, false);
      } catch {
        // The running scenes do not fit the new modules either, so the old ones stay.
      }
      throw error;
    }
  }

  private adopt(demo: Demo | undefined, catalog: Catalog, reseeded: boolean): void {
    const { table } = this.options;
    const before = table.scenes;
    const { orphanedTracks } = table.adopt(demo, catalog, () => reseeded);
    const slots = [...new Set([...before.keys(), ...table.scenes.keys()])].sort((a, b) => a - b);
    const reloaded = slots.filter((slot) => before.get(slot) !== table.scenes.get(slot));
    if (reloaded.length > 0) report(`Reloaded ${reloaded.length > 1 ? "scenes" : "scene"} ${reloaded.join(", ")}.`);
    if (orphanedTracks.length > 0)
      report(`These tracks keep their keys, but drive nothing now: ${orphanedTracks.join(", ")}`);
  }

  private applySettings(old: DemoProduction, next: DemoProduction): void {
    const { session, sequencer } = this.options;
    const { clock } = session.player;
    const [was, settings] = [old.demo.settings, next.demo.settings];
    sequencer.stage.seed = next.seed;
    if (!isDeepStrictEqual(was.tempo, settings.tempo)) {
      const row = sequencer.rowAt(clock.now());
      sequencer.tempo = settings.tempo;
      // Under an editor's cursor the playhead is a row; otherwise it is a place in the music.
      if (clock.paused && session.link?.connected) clock.seek(sequencer.secondsAt(row));
      report(`The tempo is now ${settings.tempo.bpm} bpm, with ${settings.tempo.rpb} rows a beat.`);
    }
    const fields = Object.keys(NEED_A_RESTART) as (keyof typeof NEED_A_RESTART)[];
    const keys: string[] = fields
      .filter((field) => was[field] !== settings[field])
      .map((field) => NEED_A_RESTART[field]);
    if (old.title !== next.title) keys.push("title");
    if (keys.length > 0) report(`Restart tapline for the new ${keys.join(" and ")} to take effect.`);
  }

  /** Closing the link puts unexported keys in a recovery file, so a new base loses none. */
  private async relink(): Promise<void> {
    const { session } = this.options;
    const [was, settings] = [this.linked, this.production.demo.settings];
    if (was.base === settings.base && was.host === settings.host && was.port === settings.port) return;
    const loaded = was.base === settings.base ? undefined : await loadTracks(settings.base, report);
    await session.link?.idle();
    session.link?.close();
    this.linked = settings;
    if (loaded) {
      this.tracks.startAgain(loaded.tracks);
      report(`${loaded.found ? "Playing the" : "There are no"} tracks at ${loaded.lookedAt}.`);
    }
    await session.linkEditor();
  }

  private async reloadMusic(): Promise<void> {
    await this.options.session.setMusic(this.production.demo.settings.music);
    report("Reloaded the music.");
  }

  private places(): Place[] {
    const { file, authors } = this.options;
    const { base, music } = this.production.demo.settings;
    const { moduleFolders, notice, noticeTracks } = this;
    const imported = authors.sources.flatMap(withTarget).filter((path) => {
      return !path.includes("node_modules") && !moduleFolders.some((folder) => path.startsWith(folder + sep));
    });
    const files = [resolve(file.path), ...imported, ...this.assets.paths, ...(music ? [music.path] : [])];
    const isTrack = (path: string): boolean =>
      belongsToBase(base, path) || belongsToBase(base, join(path, "any.track"));
    return [
      ...files.flatMap(withTarget).map((path) => ({ key: path, path, matters: () => false, onChange: notice })),
      ...moduleFolders.map((path) => {
        const matters = (found: string): boolean => !NOT_A_SOURCE.test(relative(path, found));
        return { key: `modules ${path}`, path, matters, onChange: notice };
      }),
      ...watchPaths(base).map((path) => ({ key: `${base} ${path}`, path, matters: isTrack, onChange: noticeTracks })),
    ];
  }
}

function stampOfMusic({ music }: RktSettings): string {
  return music ? [music.path, music.offset, stampOf(music.path)].join() : "";
}
