import { clipAt, isEnd } from "../keys/clips.ts";
import { rowsIn } from "../keys/grid.ts";
import type { RowRange } from "../keys/selection.ts";
import { Cell, derive } from "./cell.ts";
import { clips } from "./clip-actions.ts";
import { topics } from "./demo.ts";
import { playheadRow, seekRow, tempo } from "./playhead.ts";
import { askInTurn } from "./tracks.ts";

/** How long a loop is where nothing else says. */
const LOOP_BARS = 4;

/** The loop while it is being dragged or sent. */
export const loopDraft = new Cell<RowRange | undefined>(undefined);
export const loop = derive([topics.loop, loopDraft], () => loopDraft.value ?? topics.loop.value ?? undefined);
/** A marker that is being dragged. */
export const markerDraft = new Cell<RowRange | undefined>(undefined);

export async function setLoop(range: RowRange | undefined): Promise<void> {
  loopDraft.value = range;
  await askInTurn({ type: "loop", from: range?.from, to: range?.to });
  if (loopDraft.value === range) loopDraft.value = undefined;
}

/** The clip at a row, or a few bars where that has no end. */
function rangeAround(row: number): RowRange {
  const clip = clipAt(clips.value, row);
  if (clip && !isEnd(clip) && Number.isFinite(clip.to)) return { from: Math.ceil(clip.from), to: Math.ceil(clip.to) };
  const bar = rowsIn("bar", tempo.value);
  const from = Math.floor(row / bar) * bar;
  return { from, to: from + LOOP_BARS * bar };
}

/** Loops the clip at the playhead, or stops looping. */
export function toggleLoop(): void {
  void setLoop(loop.value ? undefined : rangeAround(playheadRow.value));
}

export function loopFromHere(): void {
  const from = playheadRow.value;
  void setLoop({ from, to: loop.value && loop.value.to > from ? loop.value.to : rangeAround(from).to });
}

export function loopToHere(): void {
  const to = playheadRow.value;
  if (to > 0)
    void setLoop({ from: loop.value && loop.value.from < to ? loop.value.from : rangeAround(to - 1).from, to });
}

export function toggleMarker(row = playheadRow.value): void {
  void askInTurn({ type: topics.markers.value.includes(row) ? "unmark" : "mark", row });
}

export async function moveMarker({ from, to }: RowRange): Promise<void> {
  const edits = [{ type: "unmark", row: from } as const, { type: "mark", row: to } as const];
  if (from !== to && !topics.markers.value.includes(to)) await askInTurn({ type: "batch", edits });
  markerDraft.value = undefined;
}

export function goToMarker(direction: number): void {
  const [markers, here] = [topics.markers.value, playheadRow.value];
  const row = direction < 0 ? markers.findLast((marker) => marker < here) : markers.find((marker) => marker > here);
  if (row !== undefined) seekRow(row);
}
