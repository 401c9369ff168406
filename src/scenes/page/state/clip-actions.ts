import { rowAt } from "../../../../rocket/tempo.ts";
import { SCENE_TRACK } from "../../../rkt/track-name.ts";
import {
  type Clip,
  clipAt,
  clipsOf,
  glides,
  isEnd,
  roomToMove,
  withClip,
  withEnd,
  withoutClip,
} from "../keys/clips.ts";
import { rowsIn } from "../keys/grid.ts";
import { type KeyChanges, type Keys, keyAt, keysWithin } from "../keys/key-list.ts";
import { type KeysOf, type RowRange, selectionOf, stretched, transform } from "../keys/selection.ts";
import { Cell, derive } from "./cell.ts";
import { ask, refusal, topics } from "./demo.ts";
import { notify } from "./notices.ts";
import { playheadRow, seekRow, tempo } from "./playhead.ts";
import { taps, tapsArrived, tracksOf } from "./taps.ts";
import { changeKeys, keysChanged, keysOf } from "./tracks.ts";
import { selectedSlot } from "./view.ts";

/** The length of a clip that is added at the end. */
const NEW_CLIP_BARS = 4;

const sceneKeys = derive([keysChanged], () => keysOf(SCENE_TRACK));
export const clips = derive([sceneKeys, topics.timeline], (): Clip[] => {
  if (!glides(sceneKeys.value)) return clipsOf(sceneKeys.value);
  const { spans, tempo } = topics.timeline.value;
  return spans.map(({ slot, from, to }) => ({
    slot,
    from: rowAt(from, tempo),
    to: to === undefined ? Number.POSITIVE_INFINITY : rowAt(to, tempo),
  }));
});

/** The clip that starts at `row`, or with `cut`, only its start. */
export const selectedClip = new Cell<{ readonly row: number; readonly cut: boolean } | undefined>(undefined);

export function isTransition(clip: Clip | undefined): boolean {
  return topics.scenes.value.some(({ slot, transition }) => slot === clip?.slot && transition);
}

/** The rows of the cuts that have a key to move. A scene track that glides from number to number has others too. */
export function movableCuts(): number[] {
  return clips.value.map(({ from }) => from).filter((row) => row > 0 && keyAt(sceneKeys.value, row));
}

export function selectSceneOf(clip: Clip | undefined): void {
  if (topics.scenes.value.some(({ slot }) => slot === clip?.slot)) selectedSlot.value = clip?.slot;
}

/** A transition beside the cut is selected too, so that its keys are at hand to move with it. */
export function selectCut(row: number): void {
  selectedClip.value = { row, cut: true };
  selectSceneOf([clipAt(clips.value, row), clipAt(clips.value, row - 1)].find(isTransition));
}

/** Moves the keys of the selected scene's taps from one range of rows to another. */
function carryKeys(before: KeysOf, slot: number, old: RowRange, next: RowRange): KeyChanges {
  if (selectedSlot.value !== slot) return new Map();
  const inside = taps.value
    .flatMap(tracksOf)
    .map((track) => [track, keysWithin(before(track), old.from, old.to)] as const);
  const move = (row: number): number =>
    Number.isFinite(old.to) ? stretched(row, old, next) : row + next.from - old.from;
  return transform(selectionOf(inside), before, ([row, value, type]) => [move(row), value, type]).changes;
}

function withCutsMoved(keys: Keys, { from, to }: RowRange, rows: number): Keys {
  return keys.map((key) => (key[0] >= from && key[0] <= to ? [key[0] + rows, key[1], key[2]] : key));
}

/** A move of the cut at a row, as far as there is room. A transition's keys are stretched with its clip. */
export function cutMoved(before: KeysOf, row: number, wanted: number): { changes: KeyChanges; row: number } {
  const keys = before(SCENE_TRACK);
  const rows = roomToMove(keys, row, row, wanted - row);
  const changes = new Map([[SCENE_TRACK, withCutsMoved(keys, { from: row, to: row }, rows)]]);
  for (const clip of clipsOf(keys).filter((it) => (it.from === row || it.to === row) && isTransition(it))) {
    const next = clip.from === row ? { from: row + rows, to: clip.to } : { from: clip.from, to: row + rows };
    for (const [track, moved] of carryKeys(before, clip.slot, clip, next)) changes.set(track, moved);
  }
  return { changes, row: row + rows };
}

/** A move of a whole clip between its neighbours, with the keys that it holds. */
export function clipMoved(before: KeysOf, clip: Clip, wanted: number): { changes: KeyChanges; row: number } {
  const keys = before(SCENE_TRACK);
  const rows = roomToMove(keys, clip.from, clip.to, wanted - clip.from);
  const carried = carryKeys(before, clip.slot, clip, { from: clip.from + rows, to: clip.to + rows });
  return { changes: new Map([[SCENE_TRACK, withCutsMoved(keys, clip, rows)], ...carried]), row: clip.from + rows };
}

export async function nudgeCut(rows: number): Promise<void> {
  // Another scene may have been selected since the cut was, and only the selected one's keys can move with it.
  if (selectedClip.value) selectCut(selectedClip.value.row);
  await tapsArrived();
  const from = selectedClip.value?.row;
  if (from === undefined || !movableCuts().includes(from)) return;
  const { changes, row } = cutMoved(keysOf, from, from + rows);
  selectedClip.value = { row, cut: true };
  if (!(await changeKeys(changes))) selectedClip.value = { row: from, cut: true };
}

export function goToCut(direction: number): void {
  const [cuts, here] = [movableCuts(), playheadRow.value];
  const row = direction < 0 ? cuts.findLast((cut) => cut < here) : cuts.find((cut) => cut > here);
  if (row === undefined) return;
  seekRow(row);
  selectCut(row);
}

export function clipPlaced(keys: Keys, slot: number, row: number): { keys: Keys; row: number } {
  return withClip(keys, slot, row, NEW_CLIP_BARS * rowsIn("bar", tempo.value));
}

/** Puts a scene on the timeline and goes there. A pin would hide the result, so it ends. */
export async function placeScene(slot = selectedSlot.value, at = playheadRow.value): Promise<void> {
  if (slot === undefined) return;
  const { keys, row } = clipPlaced(sceneKeys.value, slot, at);
  const saved = changeKeys(new Map([[SCENE_TRACK, keys]]));
  // By the time of the reply the author may have gone on to another scene or row, so these do not wait for it.
  selectedSlot.value = slot;
  // With the focus still in the list, Delete would remove the scene rather than this clip.
  document.getElementById("clips")?.focus();
  selectedClip.value = { row, cut: false };
  seekRow(row);
  if (await saved) await ask({ type: "unpin" });
}

/** Takes the selected clip off the timeline. Its scene and its keys stay. */
export async function removeClip(): Promise<void> {
  const clip = clips.value.find(({ from }) => from === selectedClip.value?.row);
  if (!clip) return;
  if (clip.from === 0 && (clips.value.length === 1 || isEnd(clips.value[1]))) {
    return notify(refusal("This is the only clip. Drop another scene on its start to replace it."));
  }
  selectedClip.value = undefined;
  if (!(await changeKeys(new Map([[SCENE_TRACK, withoutClip(sceneKeys.value, clip)]])))) return;
  notify({
    ok: true,
    message: isEnd(clip) ? "The demo has no end." : "Removed the clip. Its scene is still in the list.",
  });
}

export function endHere(): void {
  if (playheadRow.value === 0) notify(refusal("A demo cannot end at row 0. Move the playhead to where it should end."));
  else void changeKeys(new Map([[SCENE_TRACK, withEnd(sceneKeys.value, playheadRow.value)]]));
}
