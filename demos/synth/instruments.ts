import { Filter } from "./filter.ts";
import { hertz, Saw, Supersaw, TURN } from "./oscillators.ts";
import { mono, SAMPLE_RATE, type Sound, stereo, synthesize } from "./sound.ts";

/** Plays a MIDI note held for `seconds`. The sound may ring on after that. */
export type Instrument = (pitch: number, seconds: number) => Sound;

/** Rises over `attack`, holds until `held`, and falls over `release`. */
export function gate(time: number, attack: number, held: number, release: number): number {
  const fall = Math.max(0, 1 - Math.max(0, time - held) / release);
  return Math.min(1, time / attack) * fall * fall;
}

/** A wide, slow supersaw. It is bright: the mix sweeps a filter over it. */
export const pad: Instrument = (pitch, seconds) =>
  stereo((side) => {
    const saws = new Supersaw(5, 16, pitch * 2 + side);
    const frequency = hertz(pitch);
    return synthesize(seconds + 0.3, (time) => saws.next(frequency) * gate(time, 0.09, seconds - 0.05, 0.35));
  });

/** A hollow pulse and a saw, through a filter that snaps shut. */
export const pluck: Instrument = (pitch) => {
  const [saw, opposite, detuned] = [new Saw(0.5), new Saw(0.1), new Saw(0.5)];
  const filter = new Filter(1000, 1.5);
  const frequency = hertz(pitch);
  return mono(
    synthesize(0.36, (time) => {
      const tone = saw.next(frequency) - 0.7 * opposite.next(frequency) + 0.5 * detuned.next(frequency * 1.004);
      filter.tune(frequency * 1.2 + 7000 * Math.exp(-time * 24));
      return filter.lowPass(tone) * Math.min(1, time / 0.001) * Math.exp(-time * 13);
    }),
  );
};

/** A driven saw with a filter envelope, over a clean sine that carries the weight. */
export const bass: Instrument = (pitch, seconds) => {
  const [saw, octave] = [new Saw(0.5), new Saw(0.5)];
  const filter = new Filter(1000, 1.3);
  const frequency = hertz(pitch);
  return mono(
    synthesize(seconds + 0.02, (time) => {
      filter.tune(260 + 2100 * Math.exp(-time * 22));
      const growl = Math.tanh(1.6 * filter.lowPass(saw.next(frequency) + 0.5 * octave.next(frequency * 2.005)));
      return (0.65 * growl + 0.55 * Math.sin(TURN * frequency * time)) * gate(time, 0.003, seconds - 0.01, 0.03);
    }),
  );
};

/** A centred saw inside a supersaw. It slides up into each note, and long notes take on vibrato. */
export const lead: Instrument = (pitch, seconds) =>
  stereo((side) => {
    const [centre, below, saws] = [new Saw(0.5), new Saw(0.5), new Supersaw(4, 13, pitch * 2 + side)];
    const filter = new Filter(1000, 1);
    const frequency = hertz(pitch);
    let phase = 0;
    return synthesize(seconds + 0.12, (time) => {
      const vibrato = 0.009 * Math.min(1, Math.max(0, time - 0.2) / 0.3) * Math.sin(TURN * 5.6 * time);
      const bent = frequency * (1 + vibrato - 0.03 * Math.exp(-time * 70));
      phase += bent / SAMPLE_RATE;
      const body = 0.7 * centre.next(bent) + 0.3 * below.next(bent / 2) + 0.25 * Math.sin(TURN * phase);
      const accent = Math.exp(-time * 7);
      const tone = filter.tune(3600 + 4000 * accent).lowPass(body + 0.6 * saws.next(bent));
      return tone * (0.75 + 0.25 * accent) * gate(time, 0.005, seconds - 0.02, 0.14);
    });
  });

/** Two-operator FM, like an electric piano's top notes. */
export const bell: Instrument = (pitch) => {
  const frequency = hertz(pitch);
  return mono(
    synthesize(1.6, (time) => {
      const phase = TURN * frequency * time;
      const shimmer =
        1.3 * Math.exp(-time * 5) * Math.sin(3 * phase) + 0.4 * Math.exp(-time * 25) * Math.sin(7 * phase);
      return Math.sin(phase + shimmer) * Math.min(1, time / 0.002) * Math.exp(-time * 3.2);
    }),
  );
};
