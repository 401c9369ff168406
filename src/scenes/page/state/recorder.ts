import type { Sample } from "../../../../rocket/simplify-curve.ts";
import { counted } from "../../../support/counted.ts";
import type { TapEntry } from "../../protocol.ts";
import { keysWithin } from "../keys/key-list.ts";
import { withRecording } from "../keys/recorded-keys.ts";
import { Cell } from "./cell.ts";
import { notify } from "./notices.ts";
import { releaseOnceSaved, valueOfPipe } from "./overrides.ts";
import { playing, position, rowNow } from "./playhead.ts";
import { isWhole, nameOfPart } from "./taps.ts";
import { changeKeys, keysOf } from "./tracks.ts";
import { selectedSlot } from "./view.ts";

/** How far the keys may be from the hand, as a share of the tap's range. */
const TOLERANCE = 0.01;
/** A playhead that goes back by more than this, or gets this far ahead of real time, has been sent elsewhere. */
const JUMP_SECONDS = { back: 0.05, on: 1 };

/** One control's movement during play. */
export interface Take {
  readonly part: TapEntry;
  readonly samples: Sample[];
  /** The tap's value before the control was touched. */
  readonly resting: number;
  /** The last row that was played. */
  reached: number;
}

/** The recordings under way, by the paths of their pipes. */
export const takes = new Cell<ReadonlyMap<string, Take>>(new Map());

export function record(part: TapEntry, value: number): void {
  const take = takes.value.get(part.path) ?? { part, samples: [], resting: valueOfPipe(part.path), reached: 0 };
  take.reached = Math.max(take.reached, rowNow());
  take.samples.push({ row: take.reached, value });
  takes.value = new Map(takes.value).set(part.path, take);
}

export function dropTakes(paths: readonly string[]): void {
  takes.value = new Map([...takes.value].filter(([path]) => !paths.includes(path)));
}

/** Writes recordings as keys, in one step of history. With `heldOn`, each lasts to now, not to its last movement. */
export async function finishTakes(paths: readonly string[], heldOn: boolean): Promise<void> {
  const finished = paths.flatMap((path) => takes.value.get(path) ?? []);
  if (finished.length === 0) return;
  dropTakes(paths);
  let count = 0;
  const changes = finished.map(({ part, samples, resting, reached }) => {
    const last = samples.at(-1) as Sample;
    if (heldOn) samples.push({ row: reached, value: last.value });
    const tolerance = isWhole(part) ? 0.49 : TOLERANCE * (part.range[1] - part.range[0]);
    const keys = withRecording(keysOf(part.track), samples, tolerance, resting);
    count += keysWithin(keys, Math.round((samples[0] as Sample).row), Math.round(heldOn ? reached : last.row)).length;
    return [part.track, keys] as const;
  });
  const saving = changeKeys(new Map(changes));
  await releaseOnceSaved(paths, saving);
  const names = finished.map(({ part }) => nameOfPart(part)).join(", ");
  if (await saving) notify({ ok: true, message: `Recorded ${names} as ${counted(count, "key")}.` });
}

export function finishAllTakes(): void {
  void finishTakes([...takes.value.keys()], true);
}

let previous = { seconds: 0, at: 0 };
position.follow(() => {
  const now = { seconds: position.value, at: performance.now() / 1000 };
  const [moved, elapsed] = [now.seconds - previous.seconds, now.at - previous.at];
  previous = now;
  // Each pass of a loop is a take of its own.
  if (moved < -JUMP_SECONDS.back || moved - elapsed > JUMP_SECONDS.on) finishAllTakes();
  for (const take of takes.value.values()) take.reached = Math.max(take.reached, rowNow());
});
playing.follow(finishAllTakes);
selectedSlot.follow(finishAllTakes);
