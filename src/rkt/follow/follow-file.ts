import type { TrackSet } from "../../../rocket/track-set.ts";
import { RKT_PATH } from "../../settings/lineage.ts";
import { printSetup } from "../../settings/print.ts";
import type { Setup } from "../../settings/setup.ts";
import { counted } from "../../support/counted.ts";
import type { Baseline } from "./baseline-file.ts";
import { followEdit } from "./follow-edit.ts";
import { linkOf, targetOf } from "./follow-refs.ts";
import { isReal, type ModuleNode, nodesIn, type Scenes, treeOf, treesOf } from "./module-tree.ts";
import type { Answers, Unrecorded } from "./questions.ts";

const MOST_LISTED = 3;

/** A demo file's scenes, with what they need to keep their keys. */
export interface FollowedFile {
  /** What is to run. A scene that needs no record is the file's own object. */
  readonly scenes: Scenes;
  readonly unrecorded: Unrecorded | undefined;
  /** What to compare the next version of the file with. */
  readonly baseline: Baseline;
  readonly departed: readonly ModuleNode[];
}

/** Follows all that has been edited in a demo file since a baseline. It writes nothing. */
export function followFile(
  baseline: Baseline & { readonly departed?: readonly ModuleNode[] },
  file: Scenes,
  tracks: TrackSet,
  answers?: Answers,
): FollowedFile {
  const before = new Map(baseline.running);
  for (const [slot, setup] of file) {
    const old = before.get(slot);
    if (old && printSetup(old) === printSetup(setup)) before.set(slot, setup);
  }
  const followed = followEdit({ ...baseline, before, after: file, tracks, answers });
  const scenes = new Map(file);
  const moves = [...file].flatMap(([slot, setup]) => {
    const running = followed.scenes.get(slot) ?? setup;
    const own = running === setup ? [] : movesBetween(treeOf(slot, setup), treeOf(slot, running));
    if (own.length > 0) scenes.set(slot, running);
    return own;
  });
  // A scene with an open question keeps its baseline, so that the question can be answered after further saves.
  const { questions } = followed;
  const paths = new Set(questions.flatMap(({ from, choices }) => [from, ...choices.map(({ to }) => to)]));
  const [running, written] = [new Map(scenes), new Map(file)];
  for (const { path, slot } of paths.size > 0 ? nodesIn([...treesOf(before), ...treesOf(file)]) : []) {
    if (!paths.has(path)) continue;
    putBack(running, before, slot);
    putBack(written, baseline.written, slot);
  }
  const unrecorded = moves.length + questions.length > 0 ? { moves, questions } : undefined;
  return { scenes, unrecorded, baseline: { running, written }, departed: followed.departed };
}

function putBack(scenes: Map<number, Setup>, from: Scenes, slot: number): void {
  const setup = from.get(slot);
  if (setup) scenes.set(slot, setup);
  else scenes.delete(slot);
}

/** The outermost modules whose lineage the running tree has changed, and the refs that it has led elsewhere. */
function movesBetween(written: ModuleNode, running: ModuleNode, isWithinMove = false): Unrecorded["moves"] {
  const { keys, seed } = running.lineage;
  const hasMoved = isReal(running) && (keys !== written.lineage.keys || seed !== written.lineage.seed);
  const hasOwnRecord = running.setup.keysFrom !== written.setup.keysFrom;
  const [from = "", to = ""] = [written, running].map(({ setup }) => targetOf(linkOf(setup)));
  return [
    ...(hasMoved && (hasOwnRecord || !isWithinMove) ? [{ from: keys, to: running.path }] : []),
    ...(from === to ? [] : [{ from, to }]),
    ...written.children.flatMap((child, at) => movesBetween(child, running.children[at] ?? child, hasMoved)),
  ];
}

/** "2 moves (/scenes/[0]/plasma -> /scenes/intro/plasma, …)", and the guesses that were made. */
export function describeUnrecorded({ moves, questions }: Unrecorded): string {
  const short = (path: string): string => path.replace(RKT_PATH, "");
  const distinct = [...new Set(moves.map(({ from, to }) => `${short(from)} -> ${short(to)}`))];
  const listed = distinct.slice(0, MOST_LISTED);
  const list = moves.length > 0 ? ` (${listed.join(", ")}${distinct.length > MOST_LISTED ? ", ..." : ""})` : "";
  const guesses = questions.map(({ from, guess }) => {
    return ` It is unclear what became of ${short(from)}; the guess is ${guess === null ? "that it is gone" : short(guess)}.`;
  });
  return `Keys follow ${counted(moves.length, "move")}${list} that the demo file does not record.${guesses.join("")}`;
}
