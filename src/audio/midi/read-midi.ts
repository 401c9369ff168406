import { type MidiData, type MidiEvent, parseMidi } from "midi-file";
import { InputError, messageOf } from "../../support/errors.ts";

/** An event, with the number of the file's track that holds it, counted from 1. */
export interface TimedEvent {
  readonly event: MidiEvent;
  readonly track: number;
  readonly seconds: number;
}

/** A tempo from a beat on. The beat may be fractional. */
export interface MidiTempo {
  readonly beat: number;
  readonly seconds: number;
  readonly bpm: number;
}

export interface Midi {
  /** In the order of time. */
  readonly events: readonly TimedEvent[];
  /** In the order of time, from beat 0. */
  readonly tempos: readonly MidiTempo[];
}

const DEFAULT_BPM = 120;
const MICROSECONDS_A_MINUTE = 60e6;
/** A file that counts in frames writes 29 for the rate of NTSC. */
const NTSC = 30_000 / 1001;

/** Reads a standard MIDI file, also inside a RIFF wrapper, and times its events by its changes of tempo. */
export function readMidi(bytes: Uint8Array, path: string): Midi {
  const { header, tracks } = parse(bytes, path);
  if (header.format === 2 && tracks.length > 1) {
    throw new InputError(`${path}: a MIDI file of format 2 holds separate songs. Export one as format 0 or 1.`);
  }
  const { ticksPerBeat, framesPerSecond = 0, ticksPerFrame = 0 } = header;
  const ticksABeat =
    ticksPerBeat ?? ((framesPerSecond === 29 ? NTSC : framesPerSecond) * ticksPerFrame * 60) / DEFAULT_BPM;
  if (!(ticksABeat > 0)) throw damaged(path, "its ticks have no length");
  const ticked = tracks.flatMap((events, index) => {
    let tick = 0;
    return events.map((event) => {
      if (event.deltaTime < 0) throw damaged(path, "an event goes back in time");
      if (Object.values(event).some((field) => field === undefined || Number.isNaN(field))) {
        throw damaged(path, "an event is cut short");
      }
      tick += event.deltaTime;
      return { event, track: index + 1, beat: tick / ticksABeat };
    });
  });
  const tempos: MidiTempo[] = [{ beat: 0, seconds: 0, bpm: DEFAULT_BPM }];
  const events = ticked
    .sort((a, b) => a.beat - b.beat)
    .map(({ event, track, beat }) => {
      const tempo = tempos.at(-1) as MidiTempo;
      const seconds = secondsAtBeat(beat, tempo);
      // Ticks that count frames take no notice of the tempo.
      if (event.type === "setTempo" && ticksPerBeat !== undefined) {
        if (!(event.microsecondsPerBeat > 0)) throw damaged(path, "a beat has no length");
        if (tempo.beat === beat) tempos.pop();
        tempos.push({ beat, seconds, bpm: MICROSECONDS_A_MINUTE / event.microsecondsPerBeat });
      }
      return { event, track, seconds };
    });
  return { events, tempos };
}

/** The time of a beat, given the tempo that holds there. */
export function secondsAtBeat(beat: number, tempo: MidiTempo): number {
  return tempo.seconds + ((beat - tempo.beat) * 60) / tempo.bpm;
}

/** The parser refuses chunks of other kinds, which the standard allows, and would not notice a file that is cut short. */
function parse(bytes: Uint8Array, path: string): MidiData {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = file.subarray(0, 1024).indexOf("MThd");
  if (start < 0) throw new InputError(`${path}: this is not a MIDI file. Export the song as a standard .mid file.`);
  const chunks: Buffer[] = [];
  const count = start + 12 <= file.length ? file.readUInt16BE(start + 10) : 0;
  for (let at = start; chunks.length <= count; ) {
    const end = at + 8 > file.length ? Number.POSITIVE_INFINITY : at + 8 + file.readUInt32BE(at + 4);
    if (end > file.length) throw damaged(path, "it is cut short");
    if (at === start || file.toString("latin1", at, at + 4) === "MTrk") chunks.push(file.subarray(at, end));
    at = end;
  }
  try {
    return parseMidi(Buffer.concat(chunks));
  } catch (error) {
    throw damaged(path, messageOf(error));
  }
}

function damaged(path: string, cause: string): InputError {
  return new InputError(`${path}: the MIDI file is damaged (${cause}). Export it again.`);
}
