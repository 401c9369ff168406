import type { Command } from "commander";
import { examples as commandExamples } from "./examples.ts";
import type { ConvertOptions } from "./tracks/convert-tracks.ts";
import type { FollowOptions } from "./tracks/follow-tracks.ts";
import type { TidyOptions } from "./tracks/tidy-tracks.ts";
import type { ChangeOptions } from "./tracks/track-source.ts";
import type { FromMidiOptions } from "./tracks/tracks-from-midi.ts";

const SOURCE = "a demo, a .rocket or .xml document, a librocket base, a folder or a .track file";
const EDITABLE = "a .rocket or .xml document, a librocket base or a folder";
const DEMO = "a demo file, or a folder with a demo.yaml";
const DEMO_OR_EDITABLE = `a demo, whose base and document change together; or ${EDITABLE}`;
const DRY_RUN = "say what would change, and write nothing";

function examples(...lines: string[]): string {
  return commandExamples(...lines.map((line) => `tracks ${line}`));
}

/** Adds `tapline tracks` and returns it. The work is imported only when a subcommand runs. */
export function registerTracks(program: Command): Command {
  const tracks = program
    .command("tracks")
    .description("read, convert and rearrange Rocket tracks")
    .addHelpText("after", examples("dump demo.rocket", "convert demo.rocket tracks/demo"));

  tracks
    .command("dump")
    .description("print every track's keys")
    .argument("<src>", SOURCE)
    .option("--json", 'print {"name":[[row,value,type],...]}')
    .addHelpText("after", examples("dump demo.rocket", "dump tracks/demo --json"))
    .action(async (source: string, options: { json?: boolean }) => {
      await (await import("./tracks/dump-tracks.ts")).dumpTracks(source, options);
    });

  tracks
    .command("eval")
    .description("print a track's value at each row, at full precision")
    .argument("<src>", SOURCE)
    .argument("<name>", "the track's name")
    .argument("<row...>", "rows, which may be fractional or negative")
    .addHelpText("after", examples('eval demo.rocket "/scenes/[2]/mixer:T" 32 40.5 -1'))
    .action(async (source: string, name: string, rows: string[]) => {
      await (await import("./tracks/evaluate-track.ts")).evaluateTrack(source, name, rows);
    });

  tracks
    .command("convert")
    .description("write tracks as a document or a base, replacing what it holds after a backup")
    .argument("<src>", SOURCE)
    .argument("<dst>", "a .rocket or .xml document, a .track file for one track, or else a base")
    .option("--bpm <n>", "the beats a minute to state in a document")
    .option("--rpb <n>", "the rows a beat to state in a document")
    .option("--rows <n>", "the least length of a document's timeline")
    .option("--dry-run", DRY_RUN)
    .addHelpText("after", examples("convert demo.rocket tracks/demo", "convert tracks/demo demo.rocket --bpm 137"))
    .action(async (source: string, target: string, options: ConvertOptions) => {
      await (await import("./tracks/convert-tracks.ts")).convertTracks(source, target, options);
    });

  tracks
    .command("rename")
    .description("replace the start of track names, as for a scene that moved; keeps a backup")
    .argument("<src>", DEMO_OR_EDITABLE)
    .argument("<from>", "the start of the names to change")
    .argument("<to>", "what to put in its place")
    .option("--dry-run", DRY_RUN)
    .addHelpText("after", examples('rename demo.rocket "/scenes/[1]/" "/scenes/[4]/"'))
    .action(async (source: string, from: string, to: string, options: ChangeOptions) => {
      await (await import("./tracks/rename-tracks.ts")).renameTracks(source, from, to, options);
    });

  tracks
    .command("shift")
    .description("insert or remove rows across all tracks; keeps a backup")
    .argument("<src>", DEMO_OR_EDITABLE)
    .argument("<row>", "the first row that moves, or that is removed")
    .argument("<count>", "how many rows to insert; negative to remove")
    .option("--dry-run", DRY_RUN)
    .addHelpText("after", examples("shift demo.rocket 256 32", "shift tracks/demo 256 -32 --dry-run"))
    .action(async (source: string, row: string, count: string, options: ChangeOptions) => {
      await (await import("./tracks/shift-tracks.ts")).shiftTracks(source, row, count, options);
    });

  tracks
    .command("prune")
    .description("remove the tracks that no tap of a demo uses; keeps a backup")
    .argument("<demo>", DEMO)
    .argument("[src]", `${EDITABLE} (default: the demo's base and document)`)
    .option("--dry-run", DRY_RUN)
    .addHelpText("after", examples("prune demo.yaml --dry-run", "prune demo.yaml demo.rocket"))
    .action(async (demo: string, source: string | undefined, options: ChangeOptions) => {
      await (await import("./tracks/prune-tracks.ts")).pruneDemoTracks(demo, source, options);
    });

  tracks
    .command("follow")
    .description("record in a demo file where its modules moved while it was edited on disk")
    .argument("<demo>", DEMO)
    .option("--answer <from=to...>", "the path that a module has now, or none, where that is unclear")
    .option("--discard", "forget the moves, and go by the file as it is")
    .option("--dry-run", DRY_RUN)
    .addHelpText("after", examples("follow demo.yaml", "follow demo.yaml --discard"))
    .action(async (demo: string, options: FollowOptions) => {
      await (await import("./tracks/follow-tracks.ts")).followTracks(demo, options);
    });

  tracks
    .command("tidy")
    .description("name the tracks of moved modules after their present paths; keeps a backup")
    .argument("<demo>", DEMO)
    .option("--reseed", "take their seeds from those paths too, which changes whatever is random in them")
    .option("--dry-run", DRY_RUN)
    .addHelpText("after", examples("tidy demo.yaml --dry-run", "tidy demo.yaml"))
    .action(async (demo: string, options: TidyOptions) => {
      await (await import("./tracks/tidy-tracks.ts")).tidyTracks(demo, options);
    });

  tracks
    .command("from-midi")
    .description("make tracks of a MIDI file's notes and controllers; keeps a backup")
    .argument("<midi>", "a standard MIDI file")
    .argument("<dst>", `${EDITABLE}; its other tracks stay`)
    .option("--map <source=track...>", "write only this source, to this track; add @LOW..HIGH to scale it")
    .option("--decay <rows>", "let each note fall to 0 over so many rows, however long it is held")
    .option("--tolerance <share>", "how far keys may stray from a controller, as a share of its range (default: 0.01)")
    .option("--bpm <bpm>", "the tempo of the rows (default: the demo's, or else the MIDI file's)")
    .option("--rpb <n>", "rows a beat (default: the demo's or the document's, or else 8)")
    .option("--offset <seconds>", "the time in the MIDI file of row 0 (default: the demo's music_offset)")
    .option("--dry-run", DRY_RUN)
    .addHelpText(
      "after",
      examples(
        "from-midi song.mid demo.yaml --dry-run",
        'from-midi song.mid demo.yaml --decay 4 --map "ch10/note36=/scenes/[0]/moire:n_rings@10..40"',
      ),
    )
    .action(async (midi: string, target: string, options: FromMidiOptions) => {
      await (await import("./tracks/tracks-from-midi.ts")).tracksFromMidi(midi, target, options);
    });

  return tracks;
}
