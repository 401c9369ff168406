import type { Curve, KeyEntry, TapEntry } from "../../../protocol.ts";
import { indexFrom, type Keys, valueBetween } from "../../keys/key-list.ts";
import { topics } from "../../state/demo.ts";
import { selection } from "../../state/key-actions.ts";
import { takes } from "../../state/recorder.ts";
import type { Tap } from "../../state/taps.ts";
import { isEditors, keysOf } from "../../state/tracks.ts";
import type { Axis } from "../axis.ts";
import { COLORS } from "../paint.ts";
import type { Pen } from "../surface.tsx";
import { keySprites, SPRITE_SIZE } from "./key-sprite.ts";
import { type Plot, type Scale, yOfKey } from "./plots.ts";

/** For x, y, z and w, and for red, green and blue. */
const PART_COLORS = ["#ff8a8a", "#8fdc8a", "#7fb0ff", "#d9d9d9"];
/** For the taps that share the curve editor with the selected one. */
const OTHER_COLOR = "#8d97ad";
const PIXELS_A_SAMPLE = 4;
/** A key that is nearer than this to the last one drawn is hidden by it. */
const LEAST_KEY_GAP = 3;
/** A wide line through more keys than this is slow to draw, and no clearer than a thin one. */
const MOST_KEYS_OF_A_WIDE_LINE = 150;

export function colorOfPart({ parts }: Tap, part: TapEntry): string {
  if (parts.length > 1) return PART_COLORS[parts.indexOf(part)] ?? OTHER_COLOR;
  return isEditors(part.track) ? COLORS.live : keysOf(part.track).length > 0 ? COLORS.accent : COLORS.signal;
}

/** The keys in view, and one more on each side. */
function visible(keys: Keys, axis: Axis): Keys {
  const [first, last] = [indexFrom(keys, axis.rowAt(0)), indexFrom(keys, axis.rowAt(axis.width))];
  return keys.slice(Math.max(0, first - 1), last + 1);
}

/** Draws a tap's curves: from its keys, or from the server's samples where something else drives it. */
export function drawCurves(pen: Pen, axis: Axis, { tap, scale }: Plot, width: number, own = true): void {
  pen.lineJoin = "round";
  for (const part of tap.parts) {
    const keys = visible(keysOf(part.track), axis);
    pen.beginPath();
    if (keys.length > 0) traceKeys(pen, axis, scale, keys);
    else if (topics.curve.value?.path === part.path) traceSamples(pen, axis, scale, topics.curve.value);
    pen.strokeStyle = own ? colorOfPart(tap, part) : OTHER_COLOR;
    pen.lineWidth = keys.length > MOST_KEYS_OF_A_WIDE_LINE ? 1 / devicePixelRatio : width;
    pen.stroke();
  }
}

function traceKeys(pen: Pen, axis: Axis, scale: Scale, keys: Keys): void {
  let key = keys[0] as KeyEntry;
  let left = axis.xOf(key[0]);
  if (left > 0) pen.lineTo(0, scale.yOf(key[1]));
  pen.lineTo(left, scale.yOf(key[1]));
  for (const next of keys.slice(1)) {
    const right = axis.xOf(next[0]);
    if (key[2] === 0) pen.lineTo(right, scale.yOf(key[1]));
    else if (key[2] !== 1 || axis.tempo.changes) {
      for (let x = Math.max(left + PIXELS_A_SAMPLE, 0); x < Math.min(right, axis.width + 4); x += PIXELS_A_SAMPLE) {
        pen.lineTo(x, scale.yOf(valueBetween(key, next, axis.rowAt(x))));
      }
    }
    pen.lineTo(right, scale.yOf(next[1]));
    [key, left] = [next, right];
  }
  if (left < axis.width) pen.lineTo(axis.width, scale.yOf(key[1]));
}

function traceSamples(pen: Pen, axis: Axis, scale: Scale, { samples, from, to }: Curve): void {
  for (const [index, value] of samples.entries()) {
    pen.lineTo(axis.xOfSeconds(from + ((to - from) * index) / (samples.length - 1)), scale.yOf(value));
  }
}

/** Selected keys go on top of the others. */
export function drawKeys(pen: Pen, axis: Axis, plot: Plot, own = true): void {
  for (const selected of [false, true]) {
    for (const part of plot.tap.parts) {
      const rows = selection.value.get(part.track);
      if (selected && !rows) continue;
      const inLane = isEditors(part.track) ? COLORS.live : COLORS.accent;
      const color = plot.lane !== undefined ? inLane : own ? colorOfPart(plot.tap, part) : OTHER_COLOR;
      const sprites = keySprites(selected ? "#ffe3a3" : color);
      let [lastX, lastY] = [Number.NEGATIVE_INFINITY, 0];
      for (const [row, value, type] of visible(keysOf(part.track), axis)) {
        if ((rows?.has(row) ?? false) !== selected) continue;
        const x = Math.round(axis.xOf(row));
        const y = Math.round(yOfKey(plot, value));
        if (x - lastX < LEAST_KEY_GAP && Math.abs(y - lastY) < LEAST_KEY_GAP) continue;
        lastX = x;
        lastY = y;
        const half = SPRITE_SIZE / 2;
        pen.drawImage(sprites[type] as HTMLCanvasElement, x - half, y - half, SPRITE_SIZE, SPRITE_SIZE);
      }
    }
  }
}

/** What is being recorded, before it becomes keys. */
export function drawTakes(pen: Pen, axis: Axis, { tap, scale, lane }: Plot): void {
  for (const { part, samples } of tap.parts.flatMap(({ path }) => takes.value.get(path) ?? [])) {
    const [min, max] = part.range;
    const yOf = (value: number): number =>
      lane === undefined ? scale.yOf(value) : scale.bottom - ((value - min) / (max - min)) * (scale.bottom - scale.top);
    pen.beginPath();
    for (const { row, value } of samples) pen.lineTo(axis.xOf(row), yOf(value));
    pen.strokeStyle = COLORS.record;
    pen.lineWidth = 2;
    pen.stroke();
  }
}
