import { tempoSections } from "../../../../rocket/tempo.ts";
import type { Waveform } from "../../protocol.ts";
import { rowsIn } from "../keys/grid.ts";
import { loop } from "../state/range-actions.ts";
import type { Axis } from "./axis.ts";
import type { Pen } from "./surface.tsx";

export const SANS = "500 11px Inter, system-ui, sans-serif";
export const MONO = '10px "JetBrains Mono", monospace';

/** The same as the style sheet's, which a canvas cannot read. */
export const COLORS = {
  ground: "#0d0f14",
  panel: "#14171e",
  line: "#242935",
  text: "#e3e7ef",
  quiet: "#8891a3",
  accent: "#82aaff",
  live: "#62d6a0",
  warm: "#f2bd6b",
  signal: "#b9a0ff",
  error: "#ff8f87",
  chosen: "#ffe3a3",
  record: "#ff5d5d",
};

export function fill(pen: Pen, color: string, x: number, y: number, width: number, height: number): void {
  pen.fillStyle = color;
  pen.fillRect(x, y, width, height);
}

/** Gives the text's width. */
export function write(pen: Pen, color: string, text: string, x: number, y: number): number {
  pen.fillStyle = color;
  pen.fillText(text, x, y);
  return pen.measureText(text).width;
}

/** The rows of the grid that are at least `pixels` apart: every row, beat or bar, or every second or fourth bar. */
export function gridRows(axis: Axis, pixels: number): number[] {
  const { tempo } = axis;
  const [first, last] = [Math.max(0, axis.rowAt(-pixels)), axis.rowAt(axis.width)];
  const bar = rowsIn("bar", tempo);
  const rows: number[] = [];
  const sections = tempoSections(tempo);
  for (const [index, { row: start }] of sections.entries()) {
    const width = axis.xOf(start + 1) - axis.xOf(start);
    const step =
      [1, tempo.rpb].find((count) => count * width >= pixels) ??
      bar * 2 ** Math.max(0, Math.ceil(Math.log2(pixels / (bar * width))));
    const end = Math.min(last, (sections[index + 1]?.row ?? Number.POSITIVE_INFINITY) - 1);
    for (let row = Math.ceil(Math.max(first, start) / step) * step; row <= end; row += step) rows.push(row);
  }
  return rows;
}

/** `strength` is 1 for a grid that stays in the background. */
export function drawGrid(pen: Pen, axis: Axis, top: number, bottom: number, strength = 1): void {
  const bar = rowsIn("bar", axis.tempo);
  for (const row of gridRows(axis, 9)) {
    const alpha = row % bar === 0 ? 0.085 : row % axis.tempo.rpb === 0 ? 0.04 : 0.018;
    fill(pen, `rgb(255 255 255 / ${alpha * strength})`, Math.round(axis.xOf(row)), top, 1, bottom - top);
  }
}

/** The part of the canvas that some rows take, cut to what is near the view. */
export function spanOf(axis: Axis, from: number, to: number): [left: number, width: number] {
  const left = Math.max(-8, Math.round(axis.xOf(from)));
  return [left, Math.max(0, Math.min(axis.width + 8, Math.round(axis.xOf(to))) - left)];
}

export function drawLoopEdges(pen: Pen, axis: Axis, top: number, bottom: number): void {
  for (const row of loop.value ? [loop.value.from, loop.value.to] : []) {
    fill(pen, `${COLORS.live}66`, Math.round(axis.xOf(row)), top, 1, bottom - top);
  }
}

/** Each column comes from the first source that covers it. `shift` moves the music later, in seconds. */
export function drawWaveform(
  pen: Pen,
  axis: Axis,
  sources: readonly (Waveform | null)[],
  [top, bottom]: readonly [number, number],
  shift = 0,
): void {
  for (let x = 0; x < axis.width; x++) {
    const [start, end] = [axis.secondsAt(x) - shift, axis.secondsAt(x + 1) - shift];
    const source = sources.find((it) => it && start >= it.from && start < it.to);
    if (!source) continue;
    const { from, to, peaks } = source;
    const first = Math.floor(((start - from) / (to - from)) * peaks.length);
    const covered = peaks.slice(first, Math.max(first + 1, Math.floor(((end - from) / (to - from)) * peaks.length)));
    // The mean of the peaks: the highest would draw loud music as a solid bar.
    const height = (covered.reduce((sum, peak) => sum + peak, 0) / covered.length / 100) * (bottom - top);
    pen.fillRect(x, (top + bottom - height) / 2, 1, Math.max(1, height));
  }
}
