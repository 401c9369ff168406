import type { Curve, KeyEntry, TapEntry } from "../../../protocol.ts";
import { hexOfChannels } from "../../format.ts";
import { indexFrom, type Keys, valueAt, valueBetween } from "../../keys/key-list.ts";
import { topics } from "../../state/demo.ts";
import { selection } from "../../state/key-actions.ts";
import { valueOfPipe } from "../../state/overrides.ts";
import { takes } from "../../state/recorder.ts";
import { lanes, type Tap } from "../../state/taps.ts";
import { isEditors, keysOf } from "../../state/tracks.ts";
import { selectedPipe, showCurves } from "../../state/view.ts";
import type { Axis } from "../axis.ts";
import { COLORS, fill } from "../paint.ts";
import type { Pen } from "../surface.tsx";
import { keySprites, SPRITE_SIZE } from "./key-sprite.ts";
import { type Plot, type Scale, yOfKey } from "./plots.ts";

/** For x, y, z and w, and for red, green and blue. */
const PART_COLORS = ["#ff8a8a", "#8fdc8a", "#7fb0ff", "#d9d9d9"];
/** Tell apart the taps that share the curve editor. */
const LANE_COLORS = [COLORS.accent, "#ff9ecb", "#5fd3d9", "#ffa76b", "#c9a7ff", "#b5d96a"];
const PIXELS_A_SAMPLE = 4;
/** A key with both neighbours nearer than this, in pixels, has no room for its shape. */
const CROWDED_GAP = 9;
/** A wide line through more keys than this is slow to draw, and no clearer than a thin one. */
const MOST_KEYS_OF_A_WIDE_LINE = 150;

export function colorOfLane(tap: Tap): string {
  if (isEditors(tap.parts[0].track)) return COLORS.live;
  return (showCurves.value && LANE_COLORS[lanes.value.indexOf(tap) % LANE_COLORS.length]) || COLORS.accent;
}

function colorOfPart(tap: Tap, part: TapEntry): string {
  if (tap.parts.length > 1) return PART_COLORS[tap.parts.indexOf(part)] ?? COLORS.quiet;
  return keysOf(part.track).length > 0 ? colorOfLane(tap) : part.driver === "signal" ? COLORS.signal : COLORS.quiet;
}

/** A colour's lane shows the colour itself. */
export function drawColors(pen: Pen, axis: Axis, { tap, scale }: Plot): void {
  for (let x = 0; x < axis.width; x += PIXELS_A_SAMPLE) {
    const channels = tap.parts.map(({ track, path }) => valueAt(keysOf(track), axis.rowAt(x)) ?? valueOfPipe(path));
    fill(pen, hexOfChannels(channels), x, (scale.top + scale.bottom) / 2 - 3, PIXELS_A_SAMPLE, 6);
  }
}

/** The keys in view, and one more on each side. */
function visible(keys: Keys, axis: Axis): Keys {
  const [first, last] = [indexFrom(keys, axis.rowAt(0)), indexFrom(keys, axis.rowAt(axis.width))];
  return keys.slice(Math.max(0, first - 1), last + 1);
}

/** Draws a tap's curves: from its keys, or from the server's samples where something else drives it. */
export function drawCurves(pen: Pen, axis: Axis, { tap, scale, lane }: Plot, width: number): void {
  pen.lineJoin = "round";
  for (const part of tap.parts) {
    const keys = visible(keysOf(part.track), axis);
    // Crowded keys hide a lane's small curve.
    if (lane !== undefined && keys.length * CROWDED_GAP > axis.width) continue;
    pen.beginPath();
    if (keys.length > 0) traceKeys(pen, axis, scale, keys);
    else if (topics.curve.value?.path === part.path) traceSamples(pen, axis, scale, topics.curve.value);
    pen.strokeStyle = colorOfPart(tap, part);
    const wanted = part.path === selectedPipe.value ? width : Math.min(width, 1.25);
    pen.lineWidth = keys.length > MOST_KEYS_OF_A_WIDE_LINE ? 1 / devicePixelRatio : wanted;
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
export function drawKeys(pen: Pen, axis: Axis, plot: Plot): void {
  const parts = plot.tap.parts.map((part) => {
    const keys = visible(keysOf(part.track), axis);
    const color = plot.lane === undefined ? colorOfPart(plot.tap, part) : colorOfLane(plot.tap);
    return { keys, color, xs: keys.map(([row]) => axis.xOf(row)), rows: selection.value.get(part.track) };
  });
  for (const part of parts) drawSome(pen, plot, part, false);
  for (const part of parts) if (part.rows) drawSome(pen, plot, part, true);
}

/** One track's keys in view, with the x of each and the rows of those that are selected. */
interface PlacedKeys {
  readonly keys: Keys;
  readonly xs: readonly number[];
  readonly color: string;
  readonly rows: ReadonlySet<number> | undefined;
}

/** Crowded keys are small marks, which are both clearer and far quicker to draw than a heap of shapes. */
function drawSome(pen: Pen, plot: Plot, { keys, xs, color: own, rows }: PlacedKeys, selected: boolean): void {
  const color = selected ? COLORS.chosen : own;
  const alone = selected && rows?.size === 1;
  const sprites = keySprites(color);
  const markHeight = plot.lane === undefined ? 3 : 8;
  let [lastX, lastY] = [Number.NaN, Number.NaN];
  pen.fillStyle = color;
  keys.forEach(([row, value, type], index) => {
    const exact = xs[index] as number;
    const x = Math.round(exact);
    const y = Math.round(yOfKey(plot, value));
    if ((x === lastX && y === lastY) || (rows?.has(row) ?? false) !== selected) return;
    lastX = x;
    lastY = y;
    const room = Math.max(exact - (xs[index - 1] ?? -Infinity), (xs[index + 1] ?? Infinity) - exact);
    const half = SPRITE_SIZE / 2;
    if (room < CROWDED_GAP && !alone) pen.fillRect(x - 1, y - (markHeight >> 1), 2, markHeight);
    else pen.drawImage(sprites[type] as HTMLCanvasElement, x - half, y - half, SPRITE_SIZE, SPRITE_SIZE);
  });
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
