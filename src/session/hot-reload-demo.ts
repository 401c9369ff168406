import { isDeepStrictEqual } from "node:util";
import type { AuthorModules } from "../authors/author-modules.ts";
import type { Demo } from "../rkt/demo/demo.ts";
import { type DemoFile, readDemoFile } from "../rkt/demo/demo-file.ts";
import type { Sequencer } from "../rkt/sequencer.ts";
import type { ScenesTable } from "../rkt/table/scenes-table.ts";
import type { Catalog } from "../settings/param-types.ts";
import { report } from "../support/report.ts";
import type { LiveSession } from "./live-session.ts";
import { catalogWith } from "./load-catalog.ts";
import type { DemoProduction } from "./production.ts";

const NEED_A_RESTART = {
  listen: "listen",
  listenAddress: "listen_address",
  listenPort: "listen_port",
  webPort: "web_port",
} as const;

export interface EditedDemo {
  readonly session: LiveSession;
  readonly sequencer: Sequencer;
  readonly table: ScenesTable;
  readonly authors: AuthorModules;
  readonly file: DemoFile;
  readonly production: DemoProduction;
  /** Resolves a newer demo file as the first one was, with the command line's settings. */
  readonly produce: (file: DemoFile, catalog: Catalog) => DemoProduction;
}

/** Takes in the demo file's scenes, seed and tempo, with the author's modules as they are now. */
export class DemoReloader {
  /** The last good reading of the file. */
  production: DemoProduction;

  constructor(private readonly options: EditedDemo) {
    this.production = options.production;
  }

  /** It reads and adopts the file with no pause between, in which a client could have edited it. */
  reload(): void {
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
    sequencer.stage.configure({ seed: next.seed });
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
}
