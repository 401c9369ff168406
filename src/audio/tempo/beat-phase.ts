import { fold } from "./beat-period.ts";
import type { Excerpt } from "./excerpt.ts";
import type { Onsets } from "./onsets.ts";

/** An onset's place in the spectrum is only known to within this. */
const BLUR_SECONDS = 0.03;
/** The loudness just after a moment is compared with that just before it, each over this long. */
const EDGE_SECONDS = 0.008;
const TRIED_EVERY_SECONDS = 0.0005;
/** The music has begun with the first onset that is this strong, as a share of a beat's mean. */
const FIRST_ONSET_SHARE = 0.2;

export interface Pulse {
  /** The time of one of its beats in the excerpt. */
  readonly time: number;
  /** The mean accent of a beat. */
  readonly strength: number;
  /** The accent midway between two beats, as a share of a beat's. */
  readonly offbeat: number;
}

/** Where the accents are strongest on a grid of some tempo. */
export function pulseAt({ accents, stepsASecond }: Onsets, bpm: number): Pulse {
  const period = (60 * stepsASecond) / bpm;
  const bins = 2 * Math.round(period / 2);
  const folded = fold(accents, period, bins);
  const around = (bin: number): number =>
    [-2, -1, 0, 1, 2].reduce((sum, shift) => sum + (folded[(bin + shift + bins) % bins] as number), 0) / 5;
  const smooth = folded.map((_, bin) => around(bin));
  const strength = Math.max(...smooth);
  const bin = smooth.indexOf(strength);
  return { time: ((bin / bins) * 60) / bpm, strength, offbeat: around(bin + bins / 2) / strength };
}

/** The time in the excerpt of a pulse's first beat that is not before the music's first onset. */
export function firstBeat(excerpt: Excerpt, onsets: Onsets, pulse: Pulse, bpm: number): number {
  const period = 60 / bpm;
  const beat = sharpestEdge(excerpt, pulse.time, period);
  const begins =
    onsets.accents.findIndex((accent) => accent > pulse.strength * FIRST_ONSET_SHARE) / onsets.stepsASecond;
  return beat + Math.ceil((begins - BLUR_SECONDS - beat) / period) * period;
}

/** The time near a rough beat at which, over all beats, the waveform grows most. */
function sharpestEdge({ samples, sampleRate }: Excerpt, rough: number, period: number): number {
  // The slope of the waveform stresses the click of an attack, and hides the slow swing of the bass.
  const energyUpTo = new Float64Array(samples.length);
  for (let at = 1; at < samples.length; at++) {
    const slope = (samples[at] as number) - 0.95 * (samples[at - 1] as number);
    energyUpTo[at] = (energyUpTo[at - 1] as number) + slope * slope;
  }
  const reach = Math.round(EDGE_SECONDS * sampleRate);
  const loudnessFrom = (at: number): number =>
    Math.sqrt((energyUpTo[at + reach] as number) - (energyUpTo[at] as number));
  let best = { time: rough, growth: 0 };
  for (let time = rough - BLUR_SECONDS; time <= rough + BLUR_SECONDS; time += TRIED_EVERY_SECONDS) {
    let growth = 0;
    for (let beat = time; (beat + 2 * EDGE_SECONDS) * sampleRate < samples.length; beat += period) {
      const at = Math.round(beat * sampleRate);
      if (at >= reach) growth += loudnessFrom(at) - loudnessFrom(at - reach);
    }
    if (growth > best.growth) best = { time, growth };
  }
  return best.time;
}
