import type { MidiEvent } from "midi-file";
import { type Sample, simplifyCurve } from "../../../rocket/simplify-curve.ts";
import type { Key } from "../../../rocket/track.ts";
import { decayKeys, gateKeys, type Note, pitchKeys } from "./note-keys.ts";
import type { Midi, TimedEvent } from "./read-midi.ts";

export interface MidiTrackOptions {
  /** The row of a time in the file. */
  readonly rowAt: (seconds: number) => number;
  /** The rows over which a note falls to 0, in place of its own length. */
  readonly decay: number | undefined;
  /** How far keys may stray from a controller, as a share of its range. */
  readonly tolerance: number;
}

interface Control {
  readonly name: string;
  readonly value: number;
  /** Its value before the file first sets it. */
  readonly rest: number;
}

interface Channel {
  readonly notes: { -readonly [Field in keyof Note]: Note[Field] }[];
  /** The notes that sound, by pitch, the oldest first. */
  readonly held: Map<number, Channel["notes"]>;
  readonly controls: Map<string, Sample[]>;
}

const FULL = 127;
const FULL_BEND = 8192;
/** Volume, balance, pan and expression do not rest at 0. */
const RESTING_CONTROLLERS: Readonly<Record<number, number>> = { 7: 100, 8: 64, 10: 64, 11: 127 };
/** These choose a bank or a parameter, and are no curve. From 120 up they are commands. */
const SELECTORS = [0, 6, 32, 38, 96, 97, 98, 99, 100, 101];
const FIRST_COMMAND = 120;
const SILENCING_COMMANDS = [120, 123];

/** The keys of each source in a MIDI file, by names such as `ch10/note36` and `ch1/cc74`. */
export function midiTracks(midi: Midi, { rowAt, decay, tolerance }: MidiTrackOptions): Map<string, Key[]> {
  const noteKeys = (notes: readonly Note[]): Key[] => (decay ? decayKeys(notes, decay) : gateKeys(notes));
  const tracks = new Map<string, Key[]>();
  for (const [channel, { notes, controls }] of channelsOf(midi.events, rowAt)) {
    if (notes.length > 0) tracks.set(`${channel}/notes`, noteKeys(notes)).set(`${channel}/pitch`, pitchKeys(notes));
    for (const pitch of new Set(notes.map((note) => note.pitch))) {
      tracks.set(`${channel}/note${pitch}`, noteKeys(notes.filter((note) => note.pitch === pitch)));
    }
    for (const [name, samples] of controls) {
      tracks.set(`${channel}/${name}`, simplifyCurve(samples, name === "bend" ? 2 * tolerance : tolerance));
    }
  }
  const order = new Intl.Collator("en", { numeric: true });
  return new Map([...tracks].sort(([a], [b]) => order.compare(a, b)));
}

function channelsOf(events: readonly TimedEvent[], rowAt: (seconds: number) => number): Map<string, Channel> {
  const nameOf = channelNamer(events);
  const end = rowAt(events.at(-1)?.seconds ?? 0);
  const channels = new Map<string, Channel>();
  for (const { event, track, seconds } of events) {
    if (!("channel" in event)) continue;
    const name = nameOf(track, event.channel);
    const channel: Channel = channels.get(name) ?? { notes: [], held: new Map(), controls: new Map() };
    channels.set(name, channel);
    playNote(channel, event, rowAt(seconds), end);
    const control = controlOf(event);
    if (control) moveControl(channel, control, Math.max(0, rowAt(seconds)));
  }
  return channels;
}

/** Many programs export every instrument on channel 1, each in a track of its own. Those are told apart by track. */
function channelNamer(events: readonly TimedEvent[]): (track: number, channel: number) => string {
  const players = new Map<number, Set<number>>();
  for (const { event, track } of events) {
    if (event.type === "noteOn") players.set(event.channel, (players.get(event.channel) ?? new Set()).add(track));
  }
  return (track, channel) => `${(players.get(channel)?.size ?? 0) > 1 ? `track${track}/` : ""}ch${channel + 1}`;
}

/** A note that is never let go lasts until `end`. */
function playNote({ notes, held }: Channel, event: MidiEvent, row: number, end: number): void {
  if (event.type === "noteOn") {
    const note = { from: row, to: end, pitch: event.noteNumber, velocity: event.velocity / FULL };
    notes.push(note);
    const sounding = held.get(note.pitch) ?? [];
    held.set(note.pitch, sounding);
    sounding.push(note);
  } else if (event.type === "noteOff") {
    const note = held.get(event.noteNumber)?.shift();
    if (note) note.to = row;
  } else if (event.type === "controller" && SILENCING_COMMANDS.includes(event.controllerType)) {
    for (const note of [...held.values()].flat()) note.to = row;
    held.clear();
  }
}

function controlOf(event: MidiEvent): Control | undefined {
  if (event.type === "pitchBend") return { name: "bend", value: event.value / FULL_BEND, rest: 0 };
  if (event.type === "channelAftertouch") return { name: "pressure", value: event.amount / FULL, rest: 0 };
  if (event.type !== "controller") return undefined;
  const { controllerType: number, value } = event;
  if (number >= FIRST_COMMAND || SELECTORS.includes(number)) return undefined;
  return { name: `cc${number}`, value: value / FULL, rest: (RESTING_CONTROLLERS[number] ?? 0) / FULL };
}

function moveControl({ controls }: Channel, { name, value, rest }: Control, row: number): void {
  const samples = controls.get(name) ?? (Math.round(row) > 0 ? [{ row: 0, value: rest }] : []);
  controls.set(name, samples);
  samples.push({ row, value });
}
