import type { Music } from "../../src/audio/music.ts";
import { hash } from "../../src/support/random.ts";

const RATE = 22050;
const TURN = 2 * Math.PI;
const hiss = (t: number) => (hash(Math.round(t * RATE)) & 0xffff) / 0x8000 - 1;
const pitch = (step: number) => 2 ** ([0, 3, 7, 5, 10, 7, 3][step % 7]! / 12);

/** A sound at a time after it is struck on some step. */
const VOICES = {
  kick: (t: number) => 0.6 * Math.sin(TURN * (50 * t + 3 * (1 - Math.exp(-t * 35)))) * Math.exp(-t * 14),
  snare: (t: number) => (0.3 * hiss(t) + 0.25 * Math.sin(TURN * 190 * t)) * Math.exp(-t * 22),
  hat: (t: number) => 0.1 * (hiss(t) - hiss(t + 1 / RATE)) * Math.exp(-t * 60),
  bass: (t: number, step: number) => 0.2 * (((55 * pitch(step >> 4) * t) % 1) * 2 - 1) * Math.exp(-t * 12),
  pluck: (t: number, step: number) => 0.12 * Math.sin(TURN * 440 * pitch(step) * t) * Math.exp(-t * 10),
  click: (t: number) => 0.5 * Math.sin(TURN * 1000 * t) * Math.exp(-t * 200),
};

/** For each voice, a bar in sixteenths, or in twelfths where it swings. `x` is loud and `o` soft. */
export const STYLES: Record<string, Partial<Record<keyof typeof VOICES, string>>> = {
  metronome: { click: "x...o...o...o..." },
  house: { kick: "x...x...x...x...", hat: "..x...x...x...x.", snare: "....o.......o..." },
  trance: { kick: "x...x...x...x...", bass: "..x...x...x...x.", hat: "ooxoooxoooxoooxo", pluck: "xxxxxxxxxxxxxxxx" },
  rock: { kick: "x.......x.o.....", snare: "....x.......x...", hat: "x.o.x.o.x.o.x.o.", bass: "o.o.o.o.o.o.o.o." },
  breakbeat: { kick: "x.........x.....", snare: "....x..o....x...", hat: "x.x.x.x.x.x.x.x." },
  shuffle: { kick: "x.....x.....", snare: "...x.....x..", hat: "x.ox.ox.ox.o", bass: "x..x..x..x.." },
  waltz: { kick: "x...........", pluck: "....x...x...", bass: "x..........." },
  melody: { pluck: "x.o.x.o.x...x.o.", bass: "x...o...x...o..." },
};

/** A tune whose first beat is at `offset`. It starts with the half beat before that. */
export function tune(style: string, bpm: number, offset: number, duration = 30): Music {
  const mix = new Float32Array(duration * RATE);
  const stepsABeat = style === "shuffle" ? 3 : 4;
  for (const [voice, bar] of Object.entries(STYLES[style]!)) {
    for (let step = -2; step < (duration * bpm * stepsABeat) / 60; step++) {
      const gain = { x: 1, o: 0.55 }[bar.at(step % bar.length)!];
      const first = Math.round((offset + (step * 60) / bpm / stepsABeat) * RATE);
      if (!gain || first < 0) continue;
      for (let i = 0; i < 0.4 * RATE && first + i < mix.length; i++) {
        mix[first + i]! += gain * VOICES[voice as keyof typeof VOICES](i / RATE, step + 16);
      }
    }
  }
  return { sampleRate: RATE, channels: 1, samples: Int16Array.from(mix, (sample) => sample * 24000), duration };
}
