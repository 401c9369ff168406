import type { RowRange } from "../../keys/selection.ts";
import { selectedClip } from "../../state/clip-actions.ts";
import { topics } from "../../state/demo.ts";
import { seekRow } from "../../state/playhead.ts";
import { loop, loopDraft, markerDraft, moveMarker, setLoop, toggleMarker } from "../../state/range-actions.ts";
import { axis, snapRow } from "../axis.ts";
import { type Drag, describeRow, type Point, type Target } from "../drag.ts";

/** How near the pointer must be to a line to take hold of it. */
const GRIP_PIXELS = 5;

/** The one of some rows that is nearest to the pointer, if it is within reach. */
export function rowInReach(rows: readonly number[], { x }: Point, reach = GRIP_PIXELS): number | undefined {
  const distance = (row: number): number => Math.abs(axis.value.xOf(row) - x);
  return rows.filter((row) => distance(row) <= reach).sort((a, b) => distance(a) - distance(b))[0];
}

export function snappedRowAt(point: Point, home?: number): number {
  return snapRow(axis.value.rowAt(point.x), point, home);
}

/** A press snaps. A drag goes row by row, where the editor's cursor can follow exactly, or with Shift it snaps too. */
export function scrubTarget(start: Point): Target {
  return {
    cursor: "col-resize",
    press: () => {
      selectedClip.value = undefined;
      seekRow(snappedRowAt(start));
      return { move: (point) => void seekRow(snappedRowAt({ ...point, alt: !point.shift })) };
    },
  };
}

/** The band under the ruler, where the loop and the markers are. */
export function marksTarget(start: Point): Target {
  const marker = rowInReach(topics.markers.value, start);
  if (marker !== undefined) return markerTarget(marker);
  const looped = loop.value;
  const [row, anchor] = [axis.value.rowAt(start.x), snappedRowAt(start)];
  const edge = looped && rowInReach([looped.from, looped.to], start);
  const between = (a: number, b: number): RowRange => ({ from: Math.min(a, b), to: Math.max(a, b) });
  const common = { doubleClick: () => toggleMarker(anchor) };
  const click = (): void => seekRow(anchor);
  if (looped && edge !== undefined) {
    const other = edge === looped.from ? looped.to : looped.from;
    return {
      ...common,
      cursor: "ew-resize",
      press: () => loopDrag((point) => between(other, snappedRowAt(point, edge))),
    };
  }
  if (looped && row > looped.from && row < looped.to) {
    const moved = (point: Point): RowRange => {
      const from = snapRow(looped.from + axis.value.rowAt(point.x) - row, point, looped.from);
      return { from, to: from + looped.to - looped.from };
    };
    return { ...common, cursor: "grab", hint: "The loop", press: () => ({ ...loopDrag(moved), click }) };
  }
  return {
    ...common,
    cursor: "text",
    hint: "Drag to loop. Double-click for a marker",
    press: () => ({ ...loopDrag((point) => between(anchor, snappedRowAt(point))), click }),
  };
}

function loopDrag(rangeAt: (point: Point) => RowRange): Drag {
  return {
    move: (point) => {
      loopDraft.value = rangeAt(point);
      return `Loop rows ${loopDraft.value.from} to ${loopDraft.value.to}`;
    },
    drop: () => void setLoop(loopDraft.value?.from === loopDraft.value?.to ? undefined : loopDraft.value),
    cancel: () => {
      loopDraft.value = undefined;
    },
  };
}

function markerTarget(row: number): Target {
  return {
    cursor: "grab",
    hint: `Marker at ${describeRow(row)}. Double-click to remove it`,
    doubleClick: () => toggleMarker(row),
    press: () => ({
      click: () => seekRow(row),
      move: (point) => {
        markerDraft.value = { from: row, to: snappedRowAt(point, row) };
        return describeRow(markerDraft.value.to);
      },
      drop: () => void (markerDraft.value && moveMarker(markerDraft.value)),
      cancel: () => {
        markerDraft.value = undefined;
      },
    }),
  };
}
