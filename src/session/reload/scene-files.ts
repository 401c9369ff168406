import { resolve } from "node:path";
import type { Stage } from "../../module/stage.ts";
import { filesOf, ownFilesOf, type Setup, setupsIn } from "../../settings/setup.ts";
import { InputError } from "../../support/errors.ts";
import { stampOf } from "../../support/file-stamp.ts";
import { filesAt } from "../../support/picture-sequence.ts";

/** Tells which scenes have a file, such as an image or a font, that has changed and still loads. */
export class SceneFiles {
  /** Each scene's files as they were when it was made. */
  private readonly stamps = new WeakMap<Setup, string>();

  constructor(
    private readonly stage: Stage,
    private readonly folder: string,
  ) {}

  /** Call it when scenes have been made. */
  note(scenes: Iterable<Setup>): void {
    for (const setup of scenes) if (!this.stamps.has(setup)) this.stamps.set(setup, this.stamp(setup));
  }

  /** Shaders' files are left out, as a change in those also changes the scene's settings. */
  pathsOf(setup: Setup): string[] {
    const others = setupsIn(setup).filter(({ schema }) => !schema.withFile);
    return others.flatMap(ownFilesOf).map((file) => resolve(this.folder, file));
  }

  /** The scenes to make again, and what is wrong with the first file that is broken. */
  async findChanged(scenes: Iterable<Setup>): Promise<{ ready: Set<Setup>; failure: InputError | undefined }> {
    const ready = new Set<Setup>();
    let failure: InputError | undefined;
    for (const setup of scenes) {
      if (this.stamps.get(setup) === this.stamp(setup)) continue;
      const error = await this.rehearse(setup);
      if (!error) ready.add(setup);
      failure ??= error;
    }
    return { ready, failure };
  }

  /** Loads a scene out of sight, and gives what is wrong with its files. */
  private async rehearse(setup: Setup): Promise<InputError | undefined> {
    const stage = this.stage.backstage();
    const root = stage.mount(setup, "/module");
    try {
      const users = [...root.tree()].filter((context) => filesOf(context.setup).length > 0);
      for (const context of users) {
        for (let isReady = false; !isReady; await stage.loaded()) {
          stage.workOn(context, () => {
            isReady = context.prepare();
          });
        }
      }
      return undefined;
    } catch (error) {
      return error instanceof InputError ? error : undefined;
    } finally {
      root.destroy();
    }
  }

  private stamp(setup: Setup): string {
    return this.pathsOf(setup).flatMap(filesAt).map(stampOf).join(" ");
  }
}
