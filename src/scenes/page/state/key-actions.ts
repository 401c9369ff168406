import type { KeyType } from "../../../../rocket/track.ts";
import { counted } from "../../../support/counted.ts";
import { clamp } from "../../../support/math.ts";
import type { KeyEntry } from "../../protocol.ts";
import { valueStep } from "../keys/grid.ts";
import { type KeyChanges, keyAt, keyBeside, keysWithin } from "../keys/key-list.ts";
import * as select from "../keys/selection.ts";
import { Cell } from "./cell.ts";
import { topics } from "./demo.ts";
import { notify } from "./notices.ts";
import { playheadRow, playing, rowNow, seekRow } from "./playhead.ts";
import { isKeyed, isWhole, lanes, selectedTap, type Tap, tracksOf } from "./taps.ts";
import { changeKeys, hasUnsavedKeys, KeyGesture, keysChanged, keysOf, mayEdit } from "./tracks.ts";
import { selectedPipe, selectedSlot, showCurves } from "./view.ts";

export const selection = new Cell(select.NOTHING);

export function deselect(): void {
  selection.value = select.NOTHING;
}

selectedSlot.follow(deselect);
// Undo, another client or the editor may take a selected key away.
keysChanged.follow(() => {
  if (hasUnsavedKeys()) return;
  const kept = select.filtered(selection.value, (track, row) => keyAt(keysOf(track), row) !== undefined);
  if (select.sizeOf(kept) < select.sizeOf(selection.value)) selection.value = kept;
});

/** The keys of some taps in the rows `from` to `to`. */
export function keysOfTaps(taps: readonly Tap[], from = 0, to = Number.POSITIVE_INFINITY): select.Selection {
  return select.selectionOf(taps.flatMap(tracksOf).map((track) => [track, keysWithin(keysOf(track), from, to)]));
}

/** Saves an edit and selects its result. */
export function apply({ changes, selection: made }: select.Outcome): void {
  if (changes.size === 0 || !mayEdit(changes.keys())) return;
  void changeKeys(changes);
  selection.value = made;
}

function changeSelected(change: (key: KeyEntry) => KeyEntry | undefined): void {
  apply(select.transform(selection.value, keysOf, change));
}

export function deleteSelected(): void {
  changeSelected(() => undefined);
}

export function setCurve(type: KeyType): void {
  changeSelected(([row, value]) => [row, value, type]);
}

export function setValue(value: number): void {
  changeSelected(([row, , type]) => [row, value, type]);
}

/** A moved key replaces one that it lands on, which is easy to miss. */
export function reportReplaced(gesture: KeyGesture, changes: KeyChanges): void {
  const lost = [...changes].reduce((sum, [track, keys]) => sum + gesture.before(track).length - keys.length, 0);
  if (lost > 0) notify({ ok: true, message: `That replaced ${counted(lost, "key")}. Undo takes it back.` });
}

/** Nudges in a row are one gesture, so that keys which are passed on the way come back. */
interface Nudging {
  readonly gesture: KeyGesture;
  readonly start: select.Selection;
  readonly extent: select.RowRange;
  range: select.RowRange;
  steps: number;
  result: select.Selection;
}

let nudging: Nudging | undefined;

/** Moves the selection by `rows`, its last row by `stretch` more, and its values by `steps` of their sliders. */
export function nudge({ rows = 0, stretch = 0, steps = 0 }): void {
  const start = selection.value;
  const extent = select.extentOf(start);
  if (!extent || !mayEdit(start.keys())) return;
  if (nudging?.result !== start || !nudging.gesture.current) {
    nudging = { gesture: new KeyGesture(), start, extent, range: extent, steps: 0, result: start };
  }
  const run = nudging;
  const from = Math.max(0, run.range.from + rows);
  const length = run.range.to - run.range.from;
  run.range = { from, to: from + (length > 0 && length + stretch > 0 ? length + stretch : length) };
  run.steps += steps;
  const sizes = new Map(topics.taps.value.map((part) => [part.track, valueStep(part.range, isWhole(part))]));
  const { changes, selection: made } = select.transform(run.start, run.gesture.before, ([row, value, type], track) => [
    select.stretched(row, run.extent, run.range),
    run.steps === 0 ? value : Number((value + run.steps * (sizes.get(track) ?? 0)).toFixed(7)),
    type,
  ]);
  void run.gesture.commit(changes);
  selection.value = run.result = made;
  reportReplaced(run.gesture, changes);
}

/** The row of the taps' nearest key before (-1) or after (1) the playhead. */
export function rowOfKeyBeside(taps: readonly Tap[], direction: number): number | undefined {
  const from = playing.value ? rowNow() : playheadRow.value;
  const rows = taps.flatMap(tracksOf).flatMap((track) => keyBeside(keysOf(track), from, direction)?.[0] ?? []);
  return rows.length === 0 ? undefined : direction < 0 ? Math.max(...rows) : Math.min(...rows);
}

/** What the keyboard picks of some taps' keys. In the curve editor, each number of a vector is picked on its own. */
function pickable(taps: readonly Tap[], from: number, to: number): select.Selection {
  const keys = keysOfTaps(taps, from, to);
  const own = selectedTap.value?.parts.find(({ path }) => path === selectedPipe.value)?.track ?? "";
  return showCurves.value && keys.has(own) ? select.filtered(keys, (track) => track === own) : keys;
}

/** Goes to the selected tap's previous or next key, or where it has no keys, to that of any tap. */
export function goToKey(direction: number, selecting?: "alone" | "too"): void {
  const taps = selectedTap.value && isKeyed(selectedTap.value) ? [selectedTap.value] : lanes.value;
  const here = pickable(taps, playheadRow.value, playheadRow.value);
  // A key under the playhead is selected first, or the first key of a track could never be reached.
  const stays = selecting === "alone" && selection.value.size === 0 && here.size > 0;
  const row = stays ? playheadRow.value : rowOfKeyBeside(taps, direction);
  if (row === undefined) return;
  seekRow(row);
  const there = pickable(taps, row, row);
  if (selecting === "alone") selection.value = there;
  if (selecting === "too") selection.value = [here, there].reduce(select.union, selection.value);
}

/** Selects the lane or the curve above or below. With `extend`, its keys in the selected rows join the selection. */
export function stepLane(direction: number, extend: boolean): void {
  const stops = lanes.value.flatMap(({ parts }) => (showCurves.value ? parts : [parts[0]]).map(({ path }) => path));
  const index = stops.indexOf((showCurves.value ? selectedPipe.value : selectedTap.value?.parts[0].path) ?? "");
  selectedPipe.value = stops[clamp(index + direction, 0, stops.length - 1)];
  const [tap, extent] = [selectedTap.value, select.extentOf(selection.value)];
  if (!extend) deselect();
  else if (tap && extent) selection.value = select.union(selection.value, pickable([tap], extent.from, extent.to));
}
