import { Filter } from "../../synth/filter.ts";
import { gate, type Instrument } from "../../synth/instruments.ts";
import { hertz, Noise, Supersaw, TURN } from "../../synth/oscillators.ts";
import { mono, stereo, synthesize } from "../../synth/sound.ts";

/** A plucked tine: a round tone, and overtones off the harmonic series that die at once. */
export const kalimba: Instrument = (pitch) => {
  const frequency = hertz(pitch);
  return mono(
    synthesize(1.2, (time) => {
      const phase = TURN * frequency * time;
      const tine =
        0.35 * Math.sin(5.4 * phase) * Math.exp(-time * 38) + 0.3 * Math.sin(2 * phase) * Math.exp(-time * 9);
      return (Math.sin(phase) * Math.exp(-time * 4.5) + tine) * Math.min(1, time / 0.0015);
    }),
  );
};

/** Saws through the resonances of an open "ah". */
export const choir: Instrument = (pitch, seconds) =>
  stereo((side) => {
    const saws = new Supersaw(3, 11, pitch * 2 + side);
    const [chest, first, second, third] = [
      new Filter(320),
      new Filter(700, 4),
      new Filter(1120, 5),
      new Filter(2800, 7),
    ];
    const frequency = hertz(pitch);
    return synthesize(seconds + 0.5, (time) => {
      const tone = saws.next(frequency);
      const vowel = first.bandPass(tone) + 0.7 * second.bandPass(tone) + 0.5 * third.bandPass(tone);
      return (0.5 * chest.lowPass(tone) + vowel) * gate(time, 0.3, seconds - 0.05, 0.55);
    });
  });

/** Nearly a sine, with breath at its start and a vibrato that comes late. */
export const flute: Instrument = (pitch, seconds) => {
  const frequency = hertz(pitch);
  const [noise, pipe] = [new Noise(pitch), new Filter(2 * frequency, 5)];
  return mono(
    synthesize(seconds + 0.2, (time) => {
      const phase = TURN * frequency * (time + 0.0002 * Math.min(1, time * time * 2) * Math.sin(TURN * 5 * time));
      const breath = pipe.bandPass(noise.next()) * (0.3 + Math.exp(-time * 12));
      const tone = Math.sin(phase) + 0.22 * Math.sin(2 * phase) + 0.1 * Math.sin(3 * phase);
      return (tone + breath) * gate(time, 0.06, seconds - 0.05, 0.25);
    }),
  );
};

/** A low sine, driven so that small speakers have its overtones. */
export const drone: Instrument = (pitch, seconds) => {
  const frequency = hertz(pitch);
  return mono(
    synthesize(seconds + 0.1, (time) => {
      const phase = TURN * frequency * time;
      const tone = Math.tanh(1.5 * Math.sin(phase) + 0.7 * Math.sin(2 * phase));
      return tone * (0.6 + 0.4 * Math.exp(-time * 2)) * gate(time, 0.02, seconds - 0.05, 0.15);
    }),
  );
};
