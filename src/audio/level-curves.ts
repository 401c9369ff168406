import type { MusicBand } from "../settings/signal.ts";

export interface Levels {
  /** From 0 to 1 at a position in the music, and 0 outside it. It rises at once and falls softly. */
  levelAt(band: MusicBand, seconds: number): number;
}

/** The loudness of each band through the music, as plain data. */
export interface LevelCurves {
  readonly stepsPerSecond: number;
  readonly duration: number;
  readonly bands: Readonly<Partial<Record<MusicBand, Float32Array>>>;
}

export function levelsOf({ stepsPerSecond, duration, bands }: LevelCurves): Levels {
  return {
    levelAt(band: MusicBand, seconds: number): number {
      if (!(seconds >= 0 && seconds < duration)) return 0;
      // A step's level stands at its start, so a frame drawn exactly on a beat already shows it.
      const place = seconds * stepsPerSecond;
      const index = Math.floor(place);
      const from = bands[band]?.[index] ?? 0;
      return from + ((bands[band]?.[index + 1] ?? from) - from) * (place - index);
    },
  };
}
