import { counted } from "../../../../support/counted.ts";
import { CURVES, type KeyEntry, type TapEntry } from "../../../protocol.ts";
import { formatNumber } from "../../format.ts";
import { type KeyChanges, keysWithin, withKeys } from "../../keys/key-list.ts";
import * as select from "../../keys/selection.ts";
import { Cell } from "../../state/cell.ts";
import { selectedClip } from "../../state/clip-actions.ts";
import { apply, deselect, keysOfTaps, reportReplaced, selection } from "../../state/key-actions.ts";
import { seekRow } from "../../state/playhead.ts";
import { newKey, withTapKeyed } from "../../state/set-tap.ts";
import { isWhole, selectedTap, selectTap } from "../../state/taps.ts";
import { KeyGesture, keysOf, mayEdit } from "../../state/tracks.ts";
import { selectedPipe } from "../../state/view.ts";
import { axis, snapRow } from "../axis.ts";
import { type Drag, describeRow, type Point, type Target } from "../drag.ts";
import { type Box, comparedTaps, keysInBox, LANE_HEIGHT, type Plot, plots, selectionBox, yOfKey } from "./plots.ts";

const REACH_PIXELS = 7;
const HANDLE_PIXELS = 5;

/** The box that is being drawn to select keys. */
export const marquee = new Cell<Box | undefined>(undefined);

interface Hit {
  readonly plot: Plot;
  readonly part: TapEntry;
  readonly key: KeyEntry;
}

export function sheetTarget(point: Point): Target {
  const box = selectionBox();
  const within = box && point.y >= box.top && point.y <= box.bottom;
  const side = within && (["left", "right"] as const).find((name) => Math.abs(box[name] - point.x) <= HANDLE_PIXELS);
  // A key that is right under the pointer comes before the side of the box.
  if (side && !keyUnder(point, HANDLE_PIXELS - 1))
    return { cursor: "ew-resize", hint: "Drag to stretch", press: () => stretchDrag(point, side) };
  const hit = keyUnder(point);
  if (!hit) return { cursor: "default", press: () => boxDrag(point), doubleClick: () => addKey(point) };
  const [row, value, type] = hit.key;
  return {
    cursor: "pointer",
    hint: `${formatNumber(value)} at row ${row}, ${CURVES[type]}`,
    press: () => pressKey(point, hit),
    doubleClick: () => {
      seekRow(row);
      document.getElementById("key-value")?.focus();
    },
  };
}

/** Of keys in the same place, that of the selected pipe wins, and then the one drawn last. */
export function keyUnder({ x, y }: Point, reach = REACH_PIXELS): Hit | undefined {
  const [from, to] = [axis.value.rowAt(x - reach), axis.value.rowAt(x + reach)];
  let best: Hit | undefined;
  let least = reach + 1;
  for (const plot of plots.value) {
    for (const part of plot.tap.parts) {
      for (const key of keysWithin(keysOf(part.track), from, to)) {
        const distance = Math.hypot(axis.value.xOf(key[0]) - x, yOfKey(plot, key[1]) - y);
        const favoured = part.path === selectedPipe.value ? distance - 0.5 : distance;
        if (favoured <= least) [best, least] = [{ plot, part, key }, favoured];
      }
    }
  }
  return best;
}

function laneUnder({ y }: Point): Plot | undefined {
  return plots.value.find(({ lane }) => lane !== undefined && Math.abs(lane - y) <= LANE_HEIGHT / 2);
}

/** In the dope sheet, the parts of a vector or a colour are picked as one. */
function pressKey(start: Point, hit: Hit): Drag {
  const { plot, part, key } = hit;
  const own =
    plot.lane === undefined ? select.selectionOf([[part.track, [key]]]) : keysOfTaps([plot.tap], key[0], key[0]);
  const wasSelected = select.includes(selection.value, own);
  if (!wasSelected) selection.value = start.shift ? select.union(selection.value, own) : own;
  // The curve that was selected until now stays in view.
  if (plot.lane === undefined) comparedTaps.value = new Set(plots.value.map(({ tap }) => tap.id));
  selectedPipe.value = part.path;
  selectedClip.value = undefined;
  const click = (): void => {
    if (!start.shift) selection.value = own;
    else if (wasSelected) selection.value = select.filtered(selection.value, (track, row) => !own.get(track)?.has(row));
  };
  return { ...moveDrag(start, hit), click };
}

/** Rounds to what a pixel can tell apart, so that a drag leaves 0.35 rather than 0.3487213. */
function rounded(value: number, { scale }: Plot, part: TapEntry): number {
  const pixel = Math.abs(scale.valueAt(1) - scale.valueAt(0));
  return Number(value.toFixed(isWhole(part) ? 0 : Math.min(20, Math.max(0, -Math.floor(Math.log10(pixel))))));
}

function moveDrag(start: Point, { plot, part, key: [home, homeValue] }: Hit): Drag {
  const grip = axis.value.rowAt(start.x) - home;
  const first = select.extentOf(selection.value)?.from ?? home;
  const places = new Map(plots.value.flatMap((it) => it.tap.parts.map((own) => [own.track, [it, own]] as const)));
  return changeDrag((point) => {
    // In the curve editor, Shift keeps to the direction in which the hand has gone furthest.
    const upright = Math.abs(point.y - start.y) > Math.abs(point.x - start.x);
    const locked = point.shift && plot.lane === undefined;
    const wanted = locked && upright ? home : snapRow(axis.value.rowAt(point.x) - grip, point, home);
    const rows = Math.max(-first, wanted - home);
    const pixels = plot.lane !== undefined || (locked && !upright) ? 0 : point.y - start.y;
    const raised = (value: number, track: string): number => {
      const place = pixels === 0 ? undefined : places.get(track);
      return place ? rounded(place[0].scale.valueAt(place[0].scale.yOf(value) + pixels), ...place) : value;
    };
    const value = plot.lane === undefined ? ` · ${raised(homeValue, part.track)}` : "";
    return [([row, old, type], track) => [row + rows, raised(old, track), type], describeRow(home + rows) + value];
  });
}

function stretchDrag(start: Point, side: "left" | "right"): Drag | undefined {
  const old = select.extentOf(selection.value);
  if (!old) return undefined;
  const home = side === "left" ? old.from : old.to;
  const grip = axis.value.rowAt(start.x) - home;
  return changeDrag((point) => {
    const row = snapRow(axis.value.rowAt(point.x) - grip, point, home);
    const next =
      side === "left" ? { ...old, from: Math.min(row, old.to - 1) } : { ...old, to: Math.max(row, old.from + 1) };
    const percent = Math.round((100 * (next.to - next.from)) / (old.to - old.from));
    const text = `${counted(next.to - next.from, "row")} · ${percent}%`;
    return [([at, value, type]) => [select.stretched(at, old, next), value, type], text];
  });
}

/** A drag of the selected keys. `at` says what becomes of each for a place of the pointer, and what to read out. */
function changeDrag(at: (point: Point) => [change: (key: KeyEntry, track: string) => KeyEntry, text: string]): Drag {
  const [gesture, original] = [new KeyGesture(), selection.value];
  const size = select.sizeOf(original);
  let last: KeyChanges | undefined;
  let lastText = "";
  let allowed = true;
  return {
    move: (point) => {
      allowed &&= mayEdit(original.keys());
      if (!allowed) return undefined;
      const [change, text] = at(point);
      // Most moves of the hand stay on the same line of the grid.
      if (text === lastText) return text;
      lastText = text;
      const outcome = select.transform(original, gesture.before, change);
      last = outcome.changes;
      gesture.preview(last, size);
      selection.value = outcome.selection;
      return text;
    },
    drop: () => {
      if (!last) return;
      void gesture.commit();
      reportReplaced(gesture, last);
    },
    cancel: () => {
      gesture.cancel();
      selection.value = original;
    },
  };
}

function boxDrag(start: Point): Drag {
  const original = selection.value;
  const seconds = axis.value.secondsAt(start.x);
  const end = (): void => {
    marquee.value = undefined;
  };
  selectedClip.value = undefined;
  return {
    move: ({ x, y }) => {
      const from = axis.value.xOfSeconds(seconds);
      const [left, right] = [Math.min(from, x), Math.max(from, x)];
      const [top, bottom] = [Math.min(start.y, y), Math.max(start.y, y)];
      marquee.value = { left, right, top, bottom };
      // A box that only grazes a key takes it.
      const inside = keysInBox({ left: left - 2, right: right + 2, top: top - 4, bottom: bottom + 4 });
      selection.value = start.shift ? select.union(original, inside) : inside;
      return undefined;
    },
    drop: end,
    click: () => {
      if (!start.shift) deselect();
      selectTap(laneUnder(start)?.tap);
    },
    cancel: () => {
      end();
      selection.value = original;
    },
  };
}

/** In the dope sheet, a new key takes the value that plays there. In the curve editor, it takes that of the pointer. */
function addKey(point: Point): void {
  const row = snapRow(axis.value.rowAt(point.x), point);
  const plot = laneUnder(point) ?? plots.value.find(({ tap, lane }) => lane === undefined && tap === selectedTap.value);
  if (!plot) return;
  const changes = new Map(withTapKeyed(plot.tap, row));
  const part = plot.tap.parts.find(({ path }) => path === selectedPipe.value);
  if (plot.lane === undefined && part) {
    const key = newKey(part, row, rounded(plot.scale.valueAt(point.y), plot, part));
    changes.set(part.track, withKeys(keysOf(part.track), [key]));
  }
  const made = Array.from(changes, ([track, keys]) => [track, keysWithin(keys, row, row)] as const);
  apply({ changes, selection: select.selectionOf(made) });
}
