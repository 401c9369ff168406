import type { Picture } from "../render/picture.ts";
import type { Setup } from "../settings/setup.ts";
import type { Frame } from "./frame.ts";
import type { Stage } from "./stage.ts";

/** What a player or a render draws: one module, or a sequence of scenes. */
export interface Show {
  readonly stage: Stage;
  /** Records the whole picture at the frame's time. Pass it to `stage.draw`. */
  readonly record: (frame: Frame) => void;
  /** Changes whenever a frame at the same time may have changed. */
  readonly revision: number;
  /** The time at which it ends, in seconds. It is undefined for a show with no end. */
  readonly end: number | undefined;
  /** Loads and compiles what would otherwise make first frames late. It draws into a picture that is not shown. */
  warmUp(picture: Picture): Promise<void>;
}

export function showModule(stage: Stage, setup: Setup): Show {
  const root = stage.mount(setup, "/module");
  const record = (frame: Frame): void => frame.draw(root);
  return {
    stage,
    record,
    end: undefined,
    get revision(): number {
      return stage.stream.revision;
    },
    async warmUp(picture: Picture): Promise<void> {
      stage.draw(picture, 0, record);
      await stage.loaded();
    },
  };
}
