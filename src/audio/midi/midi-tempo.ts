import { BPM_RANGE, type Tempo, tempoOf } from "../../../rocket/tempo.ts";
import { clamp } from "../../support/math.ts";
import { type Midi, type MidiTempo, secondsAtBeat } from "./read-midi.ts";

/**
 * The tempo that puts a MIDI file's beats on the beats of the rows. A demo's tempo changes only at whole rows, so a row
 * with a change inside it gets the tempo that gives it the same length.
 */
export function tempoOfMidi({ tempos }: Midi, rpb: number): Tempo {
  const edges = tempos.flatMap(({ beat }) => {
    const row = Number((beat * rpb).toFixed(6));
    return [Math.floor(row), Math.ceil(row)];
  });
  const rows = [...new Set(edges)].sort((a, b) => a - b);
  let index = 0;
  const times = rows.map((row) => {
    while ((tempos[index + 1]?.beat ?? Number.POSITIVE_INFINITY) <= row / rpb) index++;
    return secondsAtBeat(row / rpb, tempos[index] as MidiTempo);
  });
  const entries = rows.map((row, at) => {
    const [next, seconds] = [rows[at + 1], (times[at + 1] ?? 0) - (times[at] ?? 0)];
    const bpm = next === undefined ? (tempos.at(-1) as MidiTempo).bpm : ((next - row) * 60) / rpb / seconds;
    // MIDI gives a beat in whole microseconds, which makes 133 bpm 132.99995.
    return [row, clamp(Number(bpm.toFixed(3)), BPM_RANGE.min, BPM_RANGE.max)];
  });
  return tempoOf(Object.fromEntries(entries), rpb);
}
