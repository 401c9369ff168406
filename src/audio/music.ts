import type { Clock } from "../rkt/clock.ts";

/** Decoded sound as 16-bit samples, the channels interleaved. */
export interface Music {
  readonly sampleRate: number;
  readonly channels: 1 | 2;
  readonly samples: Int16Array;
  /** In seconds. */
  readonly duration: number;
}

/** What an output needs to play the music itself. Music position = `clock.now() + offset`. */
export interface MusicFeed {
  readonly music: Music;
  readonly offset: number;
  readonly clock: Clock;
}
