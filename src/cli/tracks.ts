import type { Command } from "commander";
import { examples, lazily, subcommandsOf } from "./declare-command.ts";
import { DEMO } from "./options.ts";

const SOURCE = "a demo, a .rocket or .xml document, a librocket base, a folder or a .track file";
const EDITABLE = "a .rocket or .xml document, a librocket base or a folder";
const DEMO_OR_EDITABLE = `a demo, whose base and document change together; or ${EDITABLE}`;
const DRY_RUN = "say what would change, and write nothing";

/** Adds `tapline tracks` and returns it. The work is imported only when a subcommand runs. */
export function registerTracks(program: Command): Command {
  const tracks = program
    .command("tracks")
    .description("read, convert and rearrange Rocket tracks")
    .addHelpText("after", examples("tracks dump demo.rocket", "tracks convert demo.rocket tracks/demo"));
  const command = subcommandsOf(tracks);

  command("dump", "print every track's keys", "dump demo.rocket", "dump tracks/demo --json")
    .argument("<src>", SOURCE)
    .option("--json", 'print {"name":[[row,value,type],...]}')
    .action(lazily(() => import("./tracks/dump-tracks.ts"), "dumpTracks"));

  command(
    "eval",
    "print a track's value at each row, at full precision",
    'eval demo.rocket "/scenes/[2]/mixer:T" 32 40.5 -1',
  )
    .argument("<src>", SOURCE)
    .argument("<name>", "the track's name")
    .argument("<row...>", "rows, which may be fractional or negative")
    .action(lazily(() => import("./tracks/evaluate-track.ts"), "evaluateTrack"));

  command(
    "convert",
    "write tracks as a document or a base, replacing what it holds after a backup",
    "convert demo.rocket tracks/demo",
    "convert tracks/demo demo.rocket --bpm 137",
  )
    .argument("<src>", SOURCE)
    .argument("<dst>", "a .rocket or .xml document, a .track file for one track, or else a base")
    .option("--bpm <n>", "the beats a minute to state in a document")
    .option("--rpb <n>", "the rows a beat to state in a document")
    .option("--rows <n>", "the least length of a document's timeline")
    .option("--dry-run", DRY_RUN)
    .action(lazily(() => import("./tracks/convert-tracks.ts"), "convertTracks"));

  command(
    "rename",
    "replace the start of track names, as for a scene that moved; keeps a backup",
    'rename demo.rocket "/scenes/[1]/" "/scenes/[4]/"',
  )
    .argument("<src>", DEMO_OR_EDITABLE)
    .argument("<from>", "the start of the names to change")
    .argument("<to>", "what to put in its place")
    .option("--dry-run", DRY_RUN)
    .action(lazily(() => import("./tracks/rename-tracks.ts"), "renameTracks"));

  command(
    "shift",
    "insert or remove rows across all tracks; keeps a backup",
    "shift demo.rocket 256 32",
    "shift tracks/demo 256 -32 --dry-run",
  )
    .argument("<src>", DEMO_OR_EDITABLE)
    .argument("<row>", "the first row that moves, or that is removed")
    .argument("<count>", "how many rows to insert; negative to remove")
    .option("--dry-run", DRY_RUN)
    .action(lazily(() => import("./tracks/shift-tracks.ts"), "shiftTracks"));

  command(
    "prune",
    "remove the tracks that no tap of a demo uses; keeps a backup",
    "prune demo.yaml --dry-run",
    "prune demo.yaml demo.rocket",
  )
    .argument("<demo>", DEMO)
    .argument("[src]", `${EDITABLE} (default: the demo's base and document)`)
    .option("--dry-run", DRY_RUN)
    .action(lazily(() => import("./tracks/prune-tracks.ts"), "pruneDemoTracks"));

  command(
    "follow",
    "record in a demo file where its modules moved while it was edited on disk",
    "follow demo.yaml",
    "follow demo.yaml --discard",
  )
    .argument("<demo>", DEMO)
    .option("--answer <from=to...>", "the path that a module has now, or none, where that is unclear")
    .option("--discard", "forget the moves, and go by the file as it is")
    .option("--dry-run", DRY_RUN)
    .action(lazily(() => import("./tracks/follow-tracks.ts"), "followTracks"));

  command(
    "tidy",
    "name the tracks of moved modules after their present paths; keeps a backup",
    "tidy demo.yaml --dry-run",
    "tidy demo.yaml",
  )
    .argument("<demo>", DEMO)
    .option("--reseed", "take their seeds from those paths too, which changes whatever is random in them")
    .option("--dry-run", DRY_RUN)
    .action(lazily(() => import("./tracks/tidy-tracks.ts"), "tidyTracks"));

  command(
    "from-midi",
    "make tracks of a MIDI file's notes and controllers; keeps a backup",
    "from-midi song.mid demo.yaml --dry-run",
    'from-midi song.mid demo.yaml --decay 4 --map "ch10/note36=/scenes/[0]/moire:n_rings@10..40"',
  )
    .argument("<midi>", "a standard MIDI file")
    .argument("<dst>", `${EDITABLE}; its other tracks stay`)
    .option("--map <source=track...>", "write only this source, to this track; add @LOW..HIGH to scale it")
    .option("--decay <rows>", "let each note fall to 0 over so many rows, however long it is held")
    .option("--tolerance <share>", "how far keys may stray from a controller, as a share of its range (default: 0.01)")
    .option("--bpm <bpm>", "the tempo of the rows (default: the demo's, or else the MIDI file's)")
    .option("--rpb <n>", "rows a beat (default: the demo's or the document's, or else 8)")
    .option("--offset <seconds>", "the time in the MIDI file of row 0 (default: the demo's music_offset)")
    .option("--dry-run", DRY_RUN)
    .action(lazily(() => import("./tracks/tracks-from-midi.ts"), "tracksFromMidi"));

  return tracks;
}
