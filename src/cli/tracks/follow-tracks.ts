import { readBaseline, writeBaseline } from "../../rkt/follow/baseline-file.ts";
import { followFile } from "../../rkt/follow/follow-file.ts";
import { printQuestion, readAnswers } from "../../rkt/follow/questions.ts";
import { loadTracks } from "../../rkt/tracks/load-tracks.ts";
import { InputError } from "../../support/errors.ts";
import { asWriter } from "./change-tracks.ts";
import { filesOfDemo, readDemoSettings } from "./demo-source.ts";
import { openWrittenDemo } from "./open-written-demo.ts";
import { prepareRecords } from "./prepare-records.ts";
import { type ChangeOptions, print, warn } from "./track-source.ts";

export interface FollowOptions extends ChangeOptions {
  /** Each is FROM=TO, or FROM=none. */
  readonly answer?: readonly string[];
  readonly discard?: boolean;
}

/** Records in a demo file the moves that `edit` followed after it was edited on disk. */
export async function followTracks(given: string, options: FollowOptions): Promise<void> {
  await asWriter(filesOfDemo(await readDemoSettings(given)), options, async () => {
    const { demo, path, catalog } = await openWrittenDemo(given);
    if (options.discard) {
      if (!options.dryRun) writeBaseline(path, undefined);
      return print([options.dryRun ? "Dry run: nothing was written." : "Keys go by what the demo file says."]);
    }
    const baseline = readBaseline(path, catalog);
    const { tracks } = await loadTracks(demo.settings.base, warn);
    const followed = baseline && followFile(baseline, demo.scenes, tracks, readAnswers(options.answer ?? []));
    const { moves = [], questions = [] } = followed?.unrecorded ?? {};
    if (questions.length > 0) {
      const remedy = "Answer each with --answer FROM=TO, or --answer FROM=none if it is gone.";
      throw new InputError([...questions.map(printQuestion), remedy].join("\n"));
    }
    print(moves.length > 0 ? moves.map(({ from, to }) => `${from} -> ${to}`) : ["There are no moves to record."]);
    if (options.dryRun) return print(["Dry run: nothing was written."]);
    if (followed) prepareRecords(demo, followed.scenes)?.();
    writeBaseline(path, undefined);
    if (moves.length > 0) print([`Recorded in ${path}.`]);
  });
}
