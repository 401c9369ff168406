import { once } from "node:events";
import { type FSWatcher, watch } from "chokidar";
import { messageOf } from "../../support/errors.ts";
import { report } from "../../support/report.ts";

/** A file or a folder, which need not exist. */
export interface Place {
  /** Places with the same key are the same. */
  readonly key: string;
  readonly path: string;
  /** Which paths within a folder matter; a folder that does not is not entered. */
  readonly matters?: (path: string) => boolean;
  readonly onChange: () => void;
}

/** Watches a changing set of places. Each also counts as changed once it is watched, so no save falls in between. */
export class PlaceWatcher {
  private readonly watchers = new Map<string, FSWatcher>();

  /** Watches exactly these from now on. */
  async set(places: readonly Place[]): Promise<void> {
    const wanted = new Map(places.map((place) => [place.key, place]));
    const work: Promise<unknown>[] = [];
    for (const [key, watcher] of this.watchers) {
      if (wanted.has(key)) continue;
      this.watchers.delete(key);
      work.push(watcher.close());
    }
    for (const place of wanted.values()) if (!this.watchers.has(place.key)) work.push(this.start(place));
    await Promise.allSettled(work);
  }

  private async start({ key, path, matters, onChange }: Place): Promise<void> {
    const ignored = (found: string): boolean => found.length > path.length && matters?.(found) === false;
    const watcher = watch(path, { ignoreInitial: true, ignored });
    this.watchers.set(key, watcher);
    watcher.on("all", onChange);
    watcher.on("error", (error) => {
      report(`Cannot watch ${path} (${messageOf(error)}), so its changes may need a restart.`);
    });
    await once(watcher, "ready");
    onChange();
  }
}
