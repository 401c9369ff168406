import { Arrangement } from "../../synth/arrangement.ts";
import * as drums from "../../synth/drums.ts";
import { duck, fade, limit, pingPong, sweep } from "../../synth/effects.ts";
import * as instruments from "../../synth/instruments.ts";
import { mixDown } from "../../synth/mix-down.ts";
import { STEPS_PER_BAR } from "../../synth/notation.ts";
import { mixInto, SAMPLE_RATE, type Sound } from "../../synth/sound.ts";
import * as score from "./score.ts";

const piece = new Arrangement(score.BARS, { 0: score.BPM });
const BAR = piece.sampleAt(STEPS_PER_BAR);
const DOTTED_EIGHTH = piece.sampleAt(3);
const KICKS = score.KICKS.map((hit) => piece.sampleAt(hit.step));

/** Brings the piece to -14 LUFS. */
const MASTER_GAIN = 0.77;
/** Leaves room for the overshoot of lossy encoders. */
const CEILING = 0.8;

function padTrack(): Sound {
  const track = piece.play(piece.track(), instruments.pad, score.PAD, 0.07);
  const cutoff = { 0: 450, 4: 1300, 8: 2600, 8.1: 1700, 16: 2600, 20: 2600, 20.5: 900, 22: 1500, 24: 6000, 36: 7000 };
  sweep(track, 110, piece.automate({ ...cutoff, 37: 1800, 40: 400 }));
  fade(
    track,
    piece.automate({ 0: 0.2, 0.75: 1, 19.9: 0.9, 20: 1.15, 23.7: 1.15, 23.9: 0.5, 24: 0.9, 36: 1, 39: 0.8, 39.5: 0 }),
  );
  duck(track, KICKS, 0.7, 0.34);
  return track;
}

function arpeggioTrack(): Sound {
  const track = piece.play(piece.track(), instruments.pluck, score.ARPEGGIO, 0.145);
  const cutoff = { 4: 500, 6: 1600, 8: 6000, 16: 9000, 20: 6000, 20.3: 800, 22: 1500, 24: 10_000, 36: 10_000 };
  sweep(track, 180, piece.automate({ ...cutoff, 36.5: 2500, 39: 500 }));
  fade(track, piece.automate({ 4: 0.6, 8: 1.1, 15.9: 1.1, 16: 0.8, 36: 0.9, 39: 0.3 }));
  pingPong(track, DOTTED_EIGHTH, 0.45, 0.5);
  duck(track, KICKS, 0.4, 0.2);
  return track;
}

function melodyTrack(): Sound {
  const track = piece.play(piece.track(), instruments.lead, score.LEAD, 0.2);
  piece.play(track, instruments.bell, score.BELL, 0.11);
  pingPong(track, DOTTED_EIGHTH, 0.35, 0.28);
  duck(track, KICKS, 0.25, 0.15);
  return track;
}

function bassTrack(): Sound {
  const track = piece.play(piece.track(), instruments.bass, score.BASS, 0.26);
  duck(track, KICKS, 0.85, 0.22);
  return track;
}

/** The drums that go through the hall. */
function percussionTrack(): Sound {
  const track = piece.track();
  piece.strike(track, drums.clap(), score.CLAPS, 0.35);
  piece.strike(track, drums.snare(), score.SNARES, 0.3, -0.1);
  piece.strike(track, drums.closedHat(), score.CLOSED_HATS, 0.17, 0.35);
  piece.strike(track, drums.openHat(), score.OPEN_HATS, 0.12, -0.3);
  piece.strike(track, drums.crash(), score.CRASHES, 0.21);
  piece.play(track, drums.tom, score.TOMS, 0.2);
  for (const { into, bars, velocity } of score.RISERS) {
    mixInto(track, drums.riser((bars * BAR) / SAMPLE_RATE), (into - bars) * BAR, 0.3 * velocity);
  }
  return track;
}

function kickTrack(): Sound {
  const track = piece.track();
  piece.strike(track, drums.impact(), score.IMPACTS, 0.22);
  duck(track, KICKS, 0.9, 0.25);
  piece.strike(track, drums.kick(), score.KICKS, 0.5);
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
  const master = mixDown(piece.track(), CHANNELS, 2.6, KICKS);
  fade(master, piece.automate({ 39.3: MASTER_GAIN, 39.7: MASTER_GAIN / 2.5, 39.99: 0 }));
  limit(master, CEILING);
  return master;
}
