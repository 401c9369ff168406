import { Arrangement } from "../../synth/arrangement.ts";
import * as drums from "../../synth/drums.ts";
import { duck, fade, limit, pingPong, sweep } from "../../synth/effects.ts";
import { bass, lead, pad, pluck } from "../../synth/instruments.ts";
import { mixDown } from "../../synth/mix-down.ts";
import { STEPS_PER_BAR } from "../../synth/notation.ts";
import { mixInto, type Sound } from "../../synth/sound.ts";
import * as score from "./score.ts";
import { choir, drone, flute, kalimba } from "./voices.ts";

const piece = new Arrangement(score.BARS, score.TEMPI);
const KICKS = score.KICKS.map((hit) => piece.sampleAt(hit.step));
/** A dotted eighth by day, and a beat by night. */
const ECHO = piece.sampleAt(3);

/** Brings the piece to -14 LUFS. */
const MASTER_GAIN = 0.92;
/** Leaves room for the overshoot of lossy encoders. */
const CEILING = 0.8;

function chordTrack(): Sound {
  const track = piece.play(piece.track(), choir, score.CHOIR, 0.12);
  piece.play(track, pad, score.STRINGS, 0.05);
  // The sound dims with the light, and all but stops before totality.
  const day = { 0: 700, 2: 2500, 9: 3500, 11.7: 500, 11.99: 300 };
  sweep(track, 100, piece.automate({ ...day, 12: 5000, 21.9: 5000, 22: 1600, 26: 2200, 28: 8000, 32: 8000, 36: 900 }));
  fade(track, piece.automate({ 0: 0.3, 1: 1, 11.4: 1, 11.8: 0.1, 11.99: 0.1, 12: 1.1, 32: 1.1, 32.1: 1.4, 36: 0.8 }));
  duck(track, KICKS, 0.6, 0.32);
  return track;
}

function melodyTrack(): Sound {
  const track = piece.play(piece.track(), kalimba, score.KALIMBA, 0.19, -0.2);
  piece.play(track, flute, score.FLUTE, 0.105, 0.2);
  piece.play(track, lead, score.LEAD, 0.17);
  piece.play(track, pluck, score.PLUCK, 0.11, 0.25);
  pingPong(track, ECHO, 0.35, 0.3);
  duck(track, KICKS, 0.25, 0.15);
  return track;
}

function percussionTrack(): Sound {
  const track = piece.play(piece.track(), drums.tom, score.TOMS, 0.32);
  piece.strike(track, drums.clap(), score.CLAPS, 0.32);
  piece.strike(track, drums.snare(), score.SNARES, 0.28, -0.1);
  piece.strike(track, drums.closedHat(), score.SHAKER, 0.16, -0.3);
  piece.strike(track, drums.openHat(), score.OPEN_HATS, 0.11, 0.3);
  piece.strike(track, drums.crash(), score.CRASHES, 0.21);
  for (const { into, bars, velocity } of score.RISERS) {
    const [step, steps] = [(into - bars) * STEPS_PER_BAR, bars * STEPS_PER_BAR];
    mixInto(track, drums.riser(piece.secondsOf(step, steps)), piece.sampleAt(step), 0.28 * velocity);
  }
  return track;
}

function lowTrack(): Sound {
  const track = piece.play(piece.track(), bass, score.BASS, 0.3);
  piece.play(track, drone, score.DRONE, 0.14);
  piece.strike(track, drums.impact(), score.IMPACTS, 0.2);
  duck(track, KICKS, 0.85, 0.22);
  piece.strike(track, drums.kick(), score.KICKS, 0.52);
  return track;
}

const CHANNELS = [
  { render: chordTrack, send: 0.5 },
  { render: melodyTrack, send: 0.55 },
  { render: percussionTrack, send: 0.35 },
  { render: lowTrack, send: 0 },
];

export function mix(): Sound {
  const master = mixDown(piece.track(), CHANNELS, 3.6, KICKS);
  fade(master, piece.automate({ 35.2: MASTER_GAIN, 35.99: 0 }));
  limit(master, CEILING);
  return master;
}
