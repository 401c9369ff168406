import { type Bpm, bpmOf, bpmProblem, tempoOf } from "../../../rocket/tempo.ts";
import { printBpm } from "../../rkt/bpm-setting.ts";
import { confineFiles } from "../../rkt/table/confine-files.ts";
import { InputError } from "../../support/errors.ts";
import type { DemoText } from "../demo-text.ts";
import { toEntry } from "../production.ts";
import type { Draft } from "./draft.ts";
import type { EditResult, SettingsEdit } from "./edit.ts";

const SETTINGS = ["title", "music", "music_offset", "bpm", "rpb"] as const;

/** Changes the demo file's settings. Their values are checked as the file's own are, before it is written. */
export function configure(draft: Draft, edit: SettingsEdit): EditResult {
  const { file, production } = draft.text;
  if (file === undefined) throw new InputError("this demo has no file to keep its settings in. Save it as one first.");
  const { title, set = [] } = production.flags ?? {};
  const fixed = [...set.map((entry) => toEntry(entry).key?.toLowerCase()), title === undefined ? "" : "title"];
  const names = SETTINGS.filter((name) => edit[name] !== undefined);
  if (names.length === 0) throw new InputError(`configure: give one or more of ${SETTINGS.join(", ")}.`);
  for (const name of names) {
    if (fixed.includes(name)) throw new InputError(`the command line sets "${name}". Start tapline without that flag.`);
    const text = name === "bpm" ? bpmText(edit.bpm ?? 0) : String(edit[name]).trim();
    if (name === "music" && text) checkMusicPath(draft.text, text);
    draft.setSetting(name, text || undefined);
  }
  return { message: `Changed ${names.join(" and ")}.` };
}

/** A client may name music in the demo's folder, or that which the author has named. */
export function checkMusicPath({ settings, production }: DemoText, path: string): void {
  if (path !== settings.get("music")) confineFiles([path], production.demo.folder);
}

function bpmText(bpm: Bpm): string {
  const problem = bpmProblem(bpm);
  if (problem) throw new InputError(`bpm: ${problem}`);
  return printBpm(bpmOf(tempoOf(bpm, 1)));
}
