import * as drums from "./drums.ts";
import { type Curve, duck, fade, limit, pingPong, reverb, sweep } from "./effects.ts";
import * as instruments from "./instruments.ts";
import { type Hit, type Note, STEP_SECONDS, STEPS_PER_BAR } from "./notation.ts";
import * as score from "./score.ts";
import { mixInto, SAMPLE_RATE, type Sound, silence } from "./sound.ts";

const STEP = Math.round(STEP_SECONDS * SAMPLE_RATE);
const BAR = STEP * STEPS_PER_BAR;
const LENGTH = score.BARS * BAR;
const DOTTED_EIGHTH = 3 * STEP;
const KICKS = score.KICKS.map((hit) => hit.step * STEP);

/** Brings the piece to -14 LUFS. */
const MASTER_GAIN = 0.77;
/** Leaves room for the overshoot of lossy encoders. */
const CEILING = 0.8;

/** Straight lines between values at bars. */
function automate(values: Readonly<Record<number, number>>): Curve {
  const points = Object.entries(values)
    .map(([bar, value]) => ({ at: Number(bar) * BAR, value }))
    .sort((a, b) => a.at - b.at);
  return (sample) => {
    let previous = points[0];
    for (const next of points) {
      if (previous && sample < next.at) {
        const progress = next === previous ? 0 : (sample - previous.at) / (next.at - previous.at);
        return previous.value + (next.value - previous.value) * progress;
      }
      previous = next;
    }
    return previous?.value ?? 0;
  };
}

function play(track: Sound, instrument: instruments.Instrument, notes: readonly Note[], gain: number): Sound {
  const heard = new Map<string, Sound>();
  for (const { pitch, steps, step, velocity } of notes) {
    const key = `${pitch} ${steps}`;
    const sound = heard.get(key) ?? instrument(pitch, steps * STEP_SECONDS);
    heard.set(key, sound);
    mixInto(track, sound, Math.round(step * STEP), gain * velocity);
  }
  return track;
}

function strike(track: Sound, sound: Sound, hits: readonly Hit[], gain: number, pan = 0): void {
  for (const { step, velocity } of hits) mixInto(track, sound, Math.round(step * STEP), gain * velocity, pan);
}

function padTrack(): Sound {
  const track = play(silence(LENGTH), instruments.pad, score.PAD, 0.07);
  const cutoff = { 0: 450, 4: 1300, 8: 2600, 8.1: 1700, 16: 2600, 20: 2600, 20.5: 900, 22: 1500, 24: 6000, 36: 7000 };
  sweep(track, 110, automate({ ...cutoff, 37: 1800, 40: 400 }));
  fade(
    track,
    automate({ 0: 0.2, 0.75: 1, 19.9: 0.9, 20: 1.15, 23.7: 1.15, 23.9: 0.5, 24: 0.9, 36: 1, 39: 0.8, 39.5: 0 }),
  );
  duck(track, KICKS, 0.7, 0.34);
  return track;
}

function arpeggioTrack(): Sound {
  const track = play(silence(LENGTH), instruments.pluck, score.ARPEGGIO, 0.145);
  const cutoff = { 4: 500, 6: 1600, 8: 6000, 16: 9000, 20: 6000, 20.3: 800, 22: 1500, 24: 10_000, 36: 10_000 };
  sweep(track, 180, automate({ ...cutoff, 36.5: 2500, 39: 500 }));
  fade(track, automate({ 4: 0.6, 8: 1.1, 15.9: 1.1, 16: 0.8, 36: 0.9, 39: 0.3 }));
  pingPong(track, DOTTED_EIGHTH, 0.45, 0.5);
  duck(track, KICKS, 0.4, 0.2);
  return track;
}

function melodyTrack(): Sound {
  const track = play(silence(LENGTH), instruments.lead, score.LEAD, 0.2);
  play(track, instruments.bell, score.BELL, 0.11);
  pingPong(track, DOTTED_EIGHTH, 0.35, 0.28);
  duck(track, KICKS, 0.25, 0.15);
  return track;
}

function bassTrack(): Sound {
  const track = play(silence(LENGTH), instruments.bass, score.BASS, 0.26);
  duck(track, KICKS, 0.85, 0.22);
  return track;
}

/** The drums that go through the hall. */
function percussionTrack(): Sound {
  const track = silence(LENGTH);
  strike(track, drums.clap(), score.CLAPS, 0.35);
  strike(track, drums.snare(), score.SNARES, 0.3, -0.1);
  strike(track, drums.closedHat(), score.CLOSED_HATS, 0.17, 0.35);
  strike(track, drums.openHat(), score.OPEN_HATS, 0.12, -0.3);
  strike(track, drums.crash(), score.CRASHES, 0.21);
  play(track, drums.tom, score.TOMS, 0.2);
  for (const { into, bars, velocity } of score.RISERS) {
    mixInto(track, drums.riser((bars * BAR) / SAMPLE_RATE), (into - bars) * BAR, 0.3 * velocity);
  }
  return track;
}

function kickTrack(): Sound {
  const track = silence(LENGTH);
  strike(track, drums.impact(), score.IMPACTS, 0.22);
  duck(track, KICKS, 0.9, 0.25);
  strike(track, drums.kick(), score.KICKS, 0.5);
  return track;
}

/** The mixer's channels, with how much of each goes to the hall. */
const CHANNELS = [
  { render: padTrack, send: 0.4 },
  { render: arpeggioTrack, send: 0.4 },
  { render: melodyTrack, send: 0.5 },
  { render: bassTrack, send: 0 },
  { render: percussionTrack, send: 0.35 },
  { render: kickTrack, send: 0 },
];

export function mix(): Sound {
  const [master, sends] = [silence(LENGTH), silence(LENGTH)];
  for (const { render, send } of CHANNELS) {
    const track = render();
    mixInto(master, track, 0, 1);
    if (send > 0) mixInto(sends, track, 0, send);
  }
  sweep(sends, 280, () => 8000);
  const hall = reverb(sends, 2.6);
  duck(hall, KICKS, 0.5, 0.3);
  mixInto(master, hall, 0, 1);
  sweep(master, 24, () => 19_000);
  fade(master, automate({ 39.3: MASTER_GAIN, 39.7: MASTER_GAIN / 2.5, 39.99: 0 }));
  limit(master, CEILING);
  return master;
}
