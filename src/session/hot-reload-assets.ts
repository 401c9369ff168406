import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { Stage } from "../module/stage.ts";
import type { ScenesTable } from "../rkt/table/scenes-table.ts";
import { filesOf, type Setup } from "../settings/setup.ts";
import { InputError, type Report } from "../support/errors.ts";

/** Differs whenever a file has been written or replaced. */
export function stampOf(path: string): string {
  try {
    const { mtimeMs, size, ino } = statSync(path);
    return [mtimeMs, size, ino].join();
  } catch {
    return "missing";
  }
}

/** Makes a scene again when one of its files, such as an image or a font, has changed and still loads. */
export class AssetReloader {
  /** Each scene's files as they were when it was made. */
  private readonly stamps = new WeakMap<Setup, string>();

  constructor(
    private readonly table: ScenesTable,
    private readonly stage: Stage,
    private readonly folder: string,
    private readonly report: Report,
  ) {
    const stampNewScenes = (): void => {
      for (const setup of table.scenes.values()) if (!this.stamps.has(setup)) this.stamps.set(setup, this.stamp(setup));
    };
    stampNewScenes();
    table.onChange(stampNewScenes);
  }

  get paths(): string[] {
    return [...this.table.scenes.values()].flatMap((setup) => this.pathsOf(setup));
  }

  /** Reloads what it can, and then throws for the first file that is broken. */
  async reload(): Promise<void> {
    const ready = new Map<Setup, number>();
    let failure: InputError | undefined;
    for (const [slot, setup] of this.table.scenes) {
      if (this.stamps.get(setup) === this.stamp(setup)) continue;
      const error = await this.rehearse(setup);
      if (!error) ready.set(setup, slot);
      failure ??= error;
    }
    if (ready.size > 0) {
      this.table.adopt(undefined, this.stage.catalog, (setup) => ready.has(setup));
      this.report(`Reloaded the files of scene ${[...ready.values()].join(", ")}.`);
    }
    if (failure) throw failure;
  }

  /** Loads a scene out of sight, and gives what is wrong with its files. */
  private async rehearse(setup: Setup): Promise<InputError | undefined> {
    const stage = this.stage.backstage();
    const root = stage.mount(setup, "/module");
    try {
      const users = [...root.tree()].filter((context) => filesOf(context.setup).length > 0);
      for (const context of users) while (!context.prepare()) await stage.loaded();
      return undefined;
    } catch (error) {
      return error instanceof InputError ? error : undefined;
    } finally {
      root.destroy();
    }
  }

  private pathsOf(setup: Setup): string[] {
    return filesOf(setup).map((file) => resolve(this.folder, file));
  }

  private stamp(setup: Setup): string {
    return this.pathsOf(setup).map(stampOf).join(" ");
  }
}
