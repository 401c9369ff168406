import { MAX_ROW } from "../../../rocket/limits.ts";
import { isTrackFile } from "../../../rocket/locate-base.ts";
import { readLimitedFile } from "../../../rocket/read-file.ts";
import { isDocumentPath } from "../../../rocket/read-tracks.ts";
import { documentOf, type RocketDocument } from "../../../rocket/rocket-document.ts";
import { bpmOf, rowAt, type Tempo, tempoOf } from "../../../rocket/tempo.ts";
import type { Key } from "../../../rocket/track.ts";
import { tempoOfMidi } from "../../audio/midi/midi-tempo.ts";
import { midiTracks } from "../../audio/midi/midi-tracks.ts";
import { type Midi, readMidi } from "../../audio/midi/read-midi.ts";
import { checkBpm, parseBpm, printBpm } from "../../rkt/bpm-setting.ts";
import { DEFAULT_TEMPO, type RktSettings } from "../../rkt/rkt-settings.ts";
import { counted } from "../../support/counted.ts";
import { InputError } from "../../support/errors.ts";
import { applyChange, asWriter, type Changed, changeTogether, openExisting } from "./change-tracks.ts";
import { filesOfDemo, isDemoPath, readDemoSettings } from "./demo-source.ts";
import { mapSources } from "./midi-mapping.ts";
import { isWhole, numberArgument } from "./number-argument.ts";
import { baseOf, type ChangeOptions, print } from "./track-source.ts";

export interface FromMidiOptions extends ChangeOptions {
  readonly map?: readonly string[];
  readonly decay?: string;
  readonly tolerance?: string;
  readonly bpm?: string;
  readonly rpb?: string;
  readonly offset?: string;
}

const DEFAULT_TOLERANCE = 0.01;

/** Writes a MIDI file's notes and controllers as tracks of a demo, a document or a base, and keeps its other tracks. */
export async function tracksFromMidi(path: string, target: string, options: FromMidiOptions): Promise<void> {
  const bytes = readLimitedFile(path);
  if (!bytes) throw new InputError(`${path}: there is no such MIDI file. Check the path.`);
  const midi = readMidi(bytes, path);
  if (isTrackFile(target)) throw new InputError(`${target}: a .track file holds one track. Give its base or folder.`);
  const demo = isDemoPath(target) ? await readDemoSettings(target) : undefined;
  const files = demo ? filesOfDemo(demo) : { tracks: [isDocumentPath(target) ? target : baseOf(target)] };
  await asWriter(files, options, async () => {
    const sources = await openExisting(files.tracks);
    const tempo = tempoFor(midi, options, demo?.settings, sources[0]?.document);
    const tracks = mapSources(keysOf(midi, path, tempo, options, demo?.settings), options.map ?? []);
    const own = printBpm(bpmOf(tempoOfMidi(midi, tempo.rpb)));
    if (!demo || own !== printBpm(bpmOf(tempo))) {
      print([`The MIDI file's beats fall on rows with "rpb: ${tempo.rpb}" and "bpm: ${own}" in the demo file.`]);
    }
    if (sources.length > 0) {
      await changeTogether(sources, options, ({ document }) => withTracks(document, tracks));
      return;
    }
    const { next, lines } = withTracks({ ...documentOf(), bpm: tempo.bpm, rpb: tempo.rpb }, tracks);
    print(lines);
    for (const each of options.dryRun ? [target] : files.tracks) {
      await applyChange({ path: each, document: undefined }, next, options);
    }
  });
}

/** The tempo that turns times into rows. A document's own is often an editor's stale default, so the file's is used. */
function tempoFor(midi: Midi, options: FromMidiOptions, demo?: RktSettings, document?: RocketDocument): Tempo {
  const rpb = rowsOption("--rpb", options.rpb) ?? demo?.tempo.rpb ?? document?.rpb ?? DEFAULT_TEMPO.rpb;
  if (options.bpm === undefined) return demo ? { ...demo.tempo, rpb } : tempoOfMidi(midi, rpb);
  const problem = checkBpm(options.bpm);
  if (problem) throw new InputError(`--bpm: ${problem}`);
  return tempoOf(parseBpm(options.bpm), rpb);
}

function keysOf(
  midi: Midi,
  path: string,
  tempo: Tempo,
  options: FromMidiOptions,
  demo?: RktSettings,
): Map<string, Key[]> {
  const offset = numberArgument(
    "--offset",
    options.offset ?? `${demo?.music?.offset ?? 0}`,
    "seconds",
    Number.isFinite,
  );
  const share = options.tolerance ?? `${DEFAULT_TOLERANCE}`;
  const tolerance = numberArgument("--tolerance", share, "a share from 0 to 1", (value) => value >= 0 && value <= 1);
  const decay = rowsOption("--decay", options.decay);
  const rowOf = (seconds: number): number => rowAt(seconds - offset, tempo);
  if (rowOf(midi.events.at(-1)?.seconds ?? 0) + (decay ?? 0) >= MAX_ROW - 1) {
    throw new InputError(`${path}: its keys would pass the last row, ${MAX_ROW}. Check the tempo and the offset.`);
  }
  const sources = midiTracks(midi, { rowAt: rowOf, decay, tolerance });
  if (sources.size === 0) throw new InputError(`${path}: the MIDI file has no notes or controllers. Check its export.`);
  return sources;
}

function rowsOption(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  return numberArgument(flag, text, "a whole number of rows above 0", (rows) => isWhole(rows) && rows > 0);
}

function withTracks(document: RocketDocument, added: ReadonlyMap<string, readonly Key[]>): Changed {
  const tracks = document.tracks.clone();
  const lines = Array.from(added, ([name, keys]) => {
    const track = tracks.get(name);
    const replaced = track.size > 0 ? `, in place of ${track.size}` : "";
    track.replace(keys);
    return `${name}: ${counted(keys.length, "key")}${replaced}`;
  });
  return { next: { ...document, tracks }, lines };
}
