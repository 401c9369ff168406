import { resolve, sep } from "node:path";
import { shownPath } from "../authors/module-files.ts";
import { readDemoFile } from "../rkt/demo/demo-file.ts";
import type { RktSettings } from "../rkt/rkt-settings.ts";
import { loadTracks } from "../rkt/tracks/load-tracks.ts";
import { messageOf } from "../support/errors.ts";
import { report } from "../support/report.ts";
import { AssetReloader, stampOf } from "./hot-reload-assets.ts";
import { DemoReloader, type EditedDemo } from "./hot-reload-demo.ts";
import { filePlaces, modulePlaces, trackPlaces } from "./hot-reload-places.ts";
import { TrackReloader } from "./hot-reload-tracks.ts";
import { type Place, PlaceWatcher } from "./hot-reload-watcher.ts";

/** A save is often several writes, and a checkout several files. */
const SETTLE_MILLISECONDS = 15;

/**
 * Keeps a session in step with its files. Every change starts one pass that compares all of them with what is running,
 * so the order and the number of events do not matter. A broken part keeps its last good version and stops no other.
 */
export class HotReload {
  private readonly watcher = new PlaceWatcher(report);
  private readonly demo: DemoReloader;
  private readonly tracks: TrackReloader;
  private readonly assets: AssetReloader;
  private readonly problems = new Map<string, string>();
  private moduleFolders: readonly string[];
  /** The settings that the tracks and the editor's link have now. */
  private linked: RktSettings;
  private musicStamp: string;
  private tracksChanged = false;
  private timer: NodeJS.Timeout | undefined;
  private passes: Promise<void> = Promise.resolve();
  private closed = false;

  private constructor(private readonly options: EditedDemo) {
    const { session, sequencer, table, production, file } = options;
    this.demo = new DemoReloader(options);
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
  static async start(options: EditedDemo): Promise<void> {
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
    await this.attempt("scenes", () => this.demo.reload());
    await this.attempt("assets", () => this.assets.reload());
    await this.attempt("base", () => this.relink());
    if (this.tracksChanged) {
      this.tracksChanged = false;
      await this.attempt("tracks", () => this.tracks.reload(this.linked.base));
    }
    const musicStamp = stampOfMusic(this.demo.production.demo.settings);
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
    session.player.notice = problem?.replaceAll(`${shownPath(this.demo.production.demo.folder)}${sep}`, "");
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

  /** Closing the link puts unexported keys in a recovery file, so a new base loses none. */
  private async relink(): Promise<void> {
    const { session } = this.options;
    const [was, settings] = [this.linked, this.demo.production.demo.settings];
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
    await this.options.session.setMusic(this.demo.production.demo.settings.music);
    report("Reloaded the music.");
  }

  private places(): Place[] {
    const { file, authors } = this.options;
    const { base, music } = this.demo.production.demo.settings;
    const files = [resolve(file.path), ...this.assets.paths, ...(music ? [music.path] : [])];
    return [
      ...filePlaces(files, this.notice),
      ...modulePlaces(this.moduleFolders, authors.sources, this.notice),
      ...trackPlaces(base, this.noticeTracks),
    ];
  }
}

function stampOfMusic({ music }: RktSettings): string {
  return music ? [music.path, music.offset, stampOf(music.path)].join() : "";
}
