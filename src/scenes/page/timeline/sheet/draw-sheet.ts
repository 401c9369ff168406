import { formatNumber, sceneColor } from "../../format.ts";
import { clips } from "../../state/clip-actions.ts";
import { topics } from "../../state/demo.ts";
import { selectedTap } from "../../state/taps.ts";
import { selectedSlot } from "../../state/view.ts";
import { axis as timeAxis } from "../axis.ts";
import { COLORS, drawGrid, drawLoopEdges, fill, MONO, spanOf, write } from "../paint.ts";
import type { Pen } from "../surface.tsx";
import { drawColors, drawCurves, drawKeys, drawTakes } from "./draw-plot.ts";
import { marquee } from "./key-targets.ts";
import { type Box, LANE_HEIGHT, type Plot, plots, type Scale, selectionBox } from "./plots.ts";

const LEAST_PIXELS_A_VALUE_LINE = 26;

/** The dope sheet, or the curve editor. */
export function drawSheet(pen: Pen, width: number, height: number): void {
  const axis = timeAxis.value;
  fill(pen, COLORS.ground, 0, 0, width, height);
  for (const { slot, from, to } of clips.value.filter((clip) => clip.slot === selectedSlot.value)) {
    const [left, span] = spanOf(axis, from, to);
    fill(pen, sceneColor(slot, 58, 0.06), left, 0, span, height);
  }
  drawGrid(pen, axis, 0, height);
  drawLoopEdges(pen, axis, 0, height);
  for (const row of topics.markers.value) fill(pen, `${COLORS.warm}47`, Math.round(axis.xOf(row)), 0, 1, height);
  const bounds = marquee.value ? undefined : selectionBox();
  if (bounds) drawBox(pen, bounds, COLORS.chosen);
  const inView = plots.value.filter(({ scale }) => scale.bottom > 0 && scale.top < height);
  for (const plot of inView) drawBehindKeys(pen, plot, width, height);
  for (const plot of inView) {
    drawKeys(pen, axis, plot);
    drawTakes(pen, axis, plot);
  }
  if (bounds) drawHandles(pen, bounds, height);
  if (marquee.value) drawBox(pen, marquee.value, COLORS.accent);
}

function drawBehindKeys(pen: Pen, plot: Plot, width: number, height: number): void {
  const own = plot.tap.id === selectedTap.value?.id;
  if (plot.lane === undefined) {
    if (own) drawValueLines(pen, plot.scale, width, height);
    pen.globalAlpha = own ? 1 : 0.55;
    drawCurves(pen, timeAxis.value, plot, 2);
  } else {
    const top = plot.lane - LANE_HEIGHT / 2;
    if (own) fill(pen, `${COLORS.accent}12`, 0, top, width, LANE_HEIGHT);
    fill(pen, "#ffffff0a", 0, top + LANE_HEIGHT - 1, width, 1);
    const isColor = plot.tap.parts[0].kind === "color";
    pen.globalAlpha = isColor ? 1 : own ? 0.7 : 0.42;
    if (isColor) drawColors(pen, timeAxis.value, plot);
    else drawCurves(pen, timeAxis.value, plot, 1);
  }
  pen.globalAlpha = 1;
}

/** A line at every 1, 2 or 5 times a power of ten. */
function drawValueLines(pen: Pen, scale: Scale, width: number, height: number): void {
  const least = Math.abs(scale.valueAt(0) - scale.valueAt(LEAST_PIXELS_A_VALUE_LINE));
  const power = 10 ** Math.floor(Math.log10(least));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= least);
  if (!step || !Number.isFinite(step)) return;
  pen.font = MONO;
  const first = Math.ceil(scale.valueAt(height) / step);
  for (let line = 0; line <= height / LEAST_PIXELS_A_VALUE_LINE; line++) {
    const value = (first + line) * step;
    const y = Math.round(scale.yOf(value));
    const text = step < 0.001 ? String(Number(value.toPrecision(6))) : formatNumber(value);
    fill(pen, value === 0 ? "#ffffff26" : "#ffffff0d", 0, y, width, 1);
    if (y > 12) write(pen, COLORS.quiet, text, width - 6 - pen.measureText(text).width, y - 6);
  }
}

function drawBox(pen: Pen, { left, top, right, bottom }: Box, color: string): void {
  const [x, y] = [Math.round(left) + 0.5, Math.round(top) + 0.5];
  pen.lineWidth = 1;
  pen.strokeStyle = `${color}59`;
  fill(pen, `${color}0f`, x, y, Math.round(right - left), Math.round(bottom - top));
  pen.strokeRect(x, y, Math.round(right - left), Math.round(bottom - top));
}

/** The grips that stretch the selection, in the middle of what is in view of its box. */
function drawHandles(pen: Pen, { left, top, right, bottom }: Box, height: number): void {
  const middle = Math.round((Math.max(0, top) + Math.min(height, bottom)) / 2);
  pen.fillStyle = COLORS.chosen;
  for (const x of [left, right]) {
    pen.beginPath();
    pen.roundRect(Math.round(x) - 1, middle - 7, 3, 14, 1.5);
    pen.fill();
  }
}
