import { clamp } from "../../../../support/math.ts";
import type { TapEntry } from "../../../protocol.ts";
import { type Keys, keysWithin } from "../../keys/key-list.ts";
import { type Selection, selectionOf } from "../../keys/selection.ts";
import { Cell, derive } from "../../state/cell.ts";
import { topics } from "../../state/demo.ts";
import { selection } from "../../state/key-actions.ts";
import { lanes, selectedTap, type Tap, tracksOf } from "../../state/taps.ts";
import { keysChanged, keysOf } from "../../state/tracks.ts";
import { dragging, showCurves } from "../../state/view.ts";
import { axis } from "../axis.ts";

export const LANE_HEIGHT = 24;
/** Pixels above the highest value of the curve editor, and below its lowest. */
const CURVE_PADDING = 16;
/** Keys that use less than this share of their slider's range get a scale of their own. */
const LEAST_SHARE = 0.3;

export const sheetHeight = new Cell(1);
/** How far the lanes are scrolled, in pixels. */
export const scrolled = new Cell(0);
/** The ids of the taps that the curve editor shows beside the selected one. */
export const comparedTaps = new Cell<ReadonlySet<string>>(new Set());

function hasSelectedKeys(tap: Tap): boolean {
  return tracksOf(tap).some((track) => selection.value.has(track));
}

/** Keys that were selected in the dope sheet stay within reach in the curve editor. */
showCurves.follow(() => {
  comparedTaps.value = new Set(lanes.value.filter(hasSelectedKeys).map(({ id }) => id));
});

/** Maps values to pixels, from `low` at `bottom` to `high` at `top`. */
export class Scale {
  constructor(
    readonly low: number,
    readonly high: number,
    readonly top: number,
    readonly bottom: number,
  ) {}

  yOf(value: number): number {
    const share = this.high > this.low ? (value - this.low) / (this.high - this.low) : 0.5;
    // An editor can send an infinite value. Its key is drawn at the edge, where it can be picked.
    return Number.isFinite(share) ? this.bottom - share * (this.bottom - this.top) : this.top;
  }

  valueAt(y: number): number {
    return this.low + ((this.bottom - y) / (this.bottom - this.top)) * (this.high - this.low);
  }
}

/** Where a tap is on the sheet. In the dope sheet, all its keys are on the line `lane`. */
export interface Plot {
  readonly tap: Tap;
  readonly scale: Scale;
  readonly lane?: number;
}

const knownExtremes = new WeakMap<Keys, number[]>();

function extremesOf(values: readonly number[]): number[] {
  const finite = values.filter(Number.isFinite);
  return finite.length === 0 ? [] : [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
}

function extremesOfPart({ track, path }: TapEntry): number[] {
  const keys = keysOf(track);
  if (keys.length === 0) return topics.curve.value?.path === path ? extremesOf(topics.curve.value.samples) : [];
  if (!knownExtremes.has(keys)) knownExtremes.set(keys, extremesOf(keys.map(([, value]) => value)));
  return knownExtremes.get(keys) ?? [];
}

/** The curve editor shows the slider's range where it can, so that the scale stays put from one drag to the next. */
function curveScale({ parts }: Tap): Scale {
  const [min, max] = parts[0].range;
  const [low = min, high = max] = extremesOf(parts.flatMap(extremesOfPart));
  const room = (high - low) / 4;
  const [from, to] =
    high > low && high - low < (max - min) * LEAST_SHARE
      ? [low - room, high + room]
      : [Math.min(low, min), Math.max(high, max)];
  return new Scale(from, to > from ? to : from + 1, CURVE_PADDING, sheetHeight.value - CURVE_PADDING);
}

function layOut(): Plot[] {
  if (showCurves.value) {
    const active = selectedTap.value?.id;
    // No key is ever changed out of sight.
    const shown = lanes.value.filter(
      (tap) => tap.id === active || comparedTaps.value.has(tap.id) || hasSelectedKeys(tap),
    );
    // The selected tap comes last, so that it is drawn on top and picked first.
    shown.sort((a, b) => Number(a.id === active) - Number(b.id === active));
    return shown.map((tap) => ({ tap, scale: curveScale(tap) }));
  }
  return lanes.value.map((tap, index) => {
    const top = index * LANE_HEIGHT - scrolled.value;
    const [low = 0, high = 0] = extremesOf(tap.parts.flatMap(extremesOfPart));
    return { tap, lane: top + LANE_HEIGHT / 2, scale: new Scale(low, high, top + 4, top + LANE_HEIGHT - 4) };
  });
}

let lastPlots: readonly Plot[] = [];

export const plots = derive(
  [lanes, selectedTap, selection, comparedTaps, showCurves, keysChanged, topics.curve, sheetHeight, scrolled, dragging],
  () => {
    // A scale that followed the keys would pull them from under the hand.
    if (!dragging.value || !showCurves.value) lastPlots = layOut();
    return lastPlots;
  },
);

export function yOfKey({ lane, scale }: Plot, value: number): number {
  return lane ?? clamp(scale.yOf(value), -1e4, 1e4);
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export function keysInBox({ left, top, right, bottom }: Box): Selection {
  const [from, to] = [axis.value.rowAt(left), axis.value.rowAt(right)];
  return selectionOf(
    plots.value.flatMap((plot) =>
      tracksOf(plot.tap).map((track) => {
        const inside = (y: number): boolean => y >= top && y <= bottom;
        return [track, keysWithin(keysOf(track), from, to).filter(([, value]) => inside(yOfKey(plot, value)))] as const;
      }),
    ),
  );
}

/** The box around the selected keys, where they are on more than one row. */
export function selectionBox(): Box | undefined {
  let [from, to, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const plot of plots.value) {
    for (const track of tracksOf(plot.tap)) {
      const rows = selection.value.get(track);
      for (const [row, value] of rows ? keysOf(track) : []) {
        if (!rows?.has(row)) continue;
        const y = yOfKey(plot, value);
        from = Math.min(from, row);
        to = Math.max(to, row);
        top = Math.min(top, y);
        bottom = Math.max(bottom, y);
      }
    }
  }
  if (!(to > from)) return undefined;
  return { left: axis.value.xOf(from) - 12, right: axis.value.xOf(to) + 12, top: top - 10, bottom: bottom + 10 };
}
