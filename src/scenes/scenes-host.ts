import type { Music } from "../audio/music.ts";
import type { Profile } from "../module/profile.ts";
import type { Outcome } from "../module/stage.ts";
import type { Picture } from "../render/picture.ts";
import type { Clock } from "../rkt/clock.ts";
import type { Sequencer } from "../rkt/sequencer.ts";
import type { ScenesTable } from "../rkt/table/scenes-table.ts";
import type { Report } from "../support/errors.ts";
import type { EditorState } from "./protocol.ts";

export interface Playback {
  readonly clock: Clock;
  readonly frameListeners: Set<(picture: Picture, seconds: number, outcome: Outcome) => void>;
  profile: Profile | undefined;
  /** Moves the editor's cursor too. */
  seek(seconds: number): void;
  redraw(): void;
}

/** The running demo, as the scenes clients see it. What is a method may give something else after a reload. */
export interface ScenesHost {
  readonly table: ScenesTable;
  readonly sequencer: Sequencer;
  readonly player: Playback;
  readonly report: Report;
  title(): string;
  editor(): EditorState;
  music(): { readonly music: Music; readonly offset: number } | undefined;
  commandLine(): string;
}
