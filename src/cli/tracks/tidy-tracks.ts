import { existsSync } from "node:fs";
import { baselinePath } from "../../rkt/follow/baseline-file.ts";
import { tidyNames, tidyScenes } from "../../rkt/follow/tidy-names.ts";
import { InputError } from "../../support/errors.ts";
import { asWriter, type Change, changeTogether, openExisting } from "./change-tracks.ts";
import { filesOfDemo, readDemoSettings } from "./demo-source.ts";
import { openWrittenDemo } from "./open-written-demo.ts";
import { prepareRecords } from "./prepare-records.ts";
import { withNames } from "./rename-tracks.ts";
import { type ChangeOptions, print } from "./track-source.ts";

export interface TidyOptions extends ChangeOptions {
  readonly reseed?: boolean;
}

/** Names every track after its module's present path, in the base and the document, and drops the demo's `keys_from`. */
export async function tidyTracks(given: string, options: TidyOptions): Promise<void> {
  const files = filesOfDemo(await readDemoSettings(given));
  await asWriter(files, options, async () => {
    const { demo, path } = await openWrittenDemo(given);
    if (existsSync(baselinePath(path))) {
      throw new InputError(`${path} has moves that it does not record. Run "tapline tracks follow" first.`);
    }
    const write = prepareRecords(demo, tidyScenes(demo.scenes, options.reseed ?? false));
    if (!write) return print(["Nothing to tidy: every track is named after its module's path."]);
    const rename: Change = (source) => {
      const names = tidyNames(demo.scenes, source.document.tracks);
      return names.size === 0 ? undefined : withNames(source, (name) => names.get(name) ?? name);
    };
    await changeTogether(await openExisting(files.tracks), options, rename, write);
    if (!options.dryRun) print([`Tidied ${path}. An editor that has the document open must open it again.`]);
  });
}
