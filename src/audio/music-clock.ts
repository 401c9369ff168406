import { type Clock, WallClock } from "../rkt/clock.ts";
import type { Report } from "../support/errors.ts";
import type { Music } from "./music.ts";

export type AudioOptions = { readonly kind: "sdl"; readonly frames?: number | undefined } | { readonly kind: "mem" };

export interface MusicClockOptions {
  readonly music: Music | undefined;
  /** In seconds: music position = timeline time + offset. */
  readonly offset: number;
  /** Undefined means `sdl`. */
  readonly audio: AudioOptions | undefined;
  readonly report: Report;
}

export async function openMusicClock(_options: MusicClockOptions): Promise<Clock> {
  return new WallClock();
}
