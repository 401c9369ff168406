import type { Curve, Topics } from "../../protocol.ts";
import { formatNumber, formatTime, sceneColor } from "../format.ts";
import { sceneName } from "../state/actions.ts";
import type { TimeRange } from "../state/view.ts";

export const RULER_HEIGHT = 20;
export const SPANS_BOTTOM = RULER_HEIGHT + 26;
const BEATS_A_BAR = 4;
const SANS = "500 11px Inter, system-ui, sans-serif";
const MONO = '10px "JetBrains Mono", monospace';
const COLORS = { quiet: "#8891a3", wave: "#2c3446", curve: "#82aaff", error: "#ff8f87", ground: "#0d0f14" };

export interface TimelineView extends Pick<Topics, "timeline" | "scenes" | "music" | "curve"> {
  readonly range: TimeRange;
  readonly selected: number | undefined;
}

interface Sheet {
  readonly pen: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
  xOf(seconds: number): number;
}

export function drawTimeline(canvas: HTMLCanvasElement, view: TimelineView): void {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const pen = canvas.getContext("2d");
  if (!pen || width === 0) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.textBaseline = "middle";
  const { from, to } = view.range;
  const sheet: Sheet = { pen, width, height, xOf: (seconds) => ((seconds - from) / (to - from)) * width };
  drawWaveform(sheet, view);
  drawGrid(sheet, view);
  drawSpans(sheet, view);
  if (view.curve) drawCurve(sheet, view.curve);
}

function drawWaveform({ pen, width, height }: Sheet, { music, range }: TimelineView): void {
  if (!music) return;
  const { peaks } = music;
  const indexAt = (x: number): number => {
    const seconds = range.from + (x / width) * (range.to - range.from);
    return Math.floor(((seconds - music.from) / (music.to - music.from)) * peaks.length);
  };
  const middle = (SPANS_BOTTOM + height) / 2;
  pen.fillStyle = COLORS.wave;
  for (let x = 0; x < width; x++) {
    const first = indexAt(x);
    if (first < 0 || first >= peaks.length) continue;
    // The mean of the peaks: the highest would draw loud music as a solid bar.
    const covered = peaks.slice(first, Math.max(first + 1, indexAt(x + 1)));
    const half = (covered.reduce((sum, peak) => sum + peak) / covered.length / 100) * (height - middle - 2);
    pen.fillRect(x, middle - half, 1, Math.max(1, 2 * half));
  }
}

/** Rows, beats and bars, as many as there is room for. The ruler gives rows, as the editor does, and time. */
function drawGrid({ pen, height, xOf }: Sheet, { timeline: { tempo }, range }: TimelineView): void {
  const rowSeconds = 60 / tempo.bpm / tempo.rpb;
  const rowWidth = xOf(rowSeconds) - xOf(0);
  const bar = tempo.rpb * BEATS_A_BAR;
  const rowsWiderThan = (pixels: number): number =>
    [1, tempo.rpb].find((rows) => rows * rowWidth >= pixels) ??
    bar * 2 ** Math.max(0, Math.ceil(Math.log2(pixels / (bar * rowWidth))));
  const [step, labelled] = [rowsWiderThan(6), rowsWiderThan(100)];
  pen.font = MONO;
  const first = Math.floor(range.from / rowSeconds / labelled) * labelled;
  for (let row = first; row * rowSeconds <= range.to; row += step) {
    const x = Math.round(xOf(row * rowSeconds));
    const top = row % labelled === 0 ? 4 : RULER_HEIGHT - (row % bar === 0 ? 4 : 2);
    pen.fillStyle = `rgb(255 255 255 / ${row % bar === 0 ? 0.11 : row % tempo.rpb === 0 ? 0.045 : 0.02})`;
    pen.fillRect(x, top, 1, height - top);
    if (row % labelled !== 0) continue;
    const time = formatTime(row * rowSeconds, labelled * rowSeconds < 5 ? 2 : 0);
    pen.fillStyle = "#c3c9d6";
    pen.fillText(time, x + 5, 10);
    pen.fillStyle = COLORS.quiet;
    pen.fillText(`r${row}`, x + 11 + pen.measureText(time).width, 10);
  }
}

function drawSpans({ pen, width, xOf }: Sheet, { timeline, scenes, selected }: TimelineView): void {
  const names = new Map(scenes.map((scene) => [scene.slot, sceneName(scene)]));
  const [top, height] = [RULER_HEIGHT + 2, SPANS_BOTTOM - RULER_HEIGHT - 4];
  pen.font = SANS;
  for (const { slot, ends, from, to = Number.POSITIVE_INFINITY } of timeline.spans) {
    const [left, right] = [Math.max(-4, xOf(from)), Math.min(width + 4, xOf(to))];
    if (right <= left) continue;
    const name = names.get(slot);
    pen.save();
    pen.beginPath();
    pen.roundRect(left + 0.5, top, Math.max(1, right - left - 1), height, 4);
    pen.fillStyle = COLORS.ground;
    pen.fill();
    pen.fillStyle = name === undefined ? "#ffffff0d" : sceneColor(slot, 58, slot === selected ? 0.62 : 0.24);
    pen.fill();
    pen.clip();
    const ink = ends ? COLORS.quiet : name === undefined ? COLORS.error : sceneColor(slot, 84);
    pen.fillStyle = slot === selected ? "#fff" : ink;
    const whole = ends ? "End" : `${slot}  ${name ?? "missing"}`;
    const label = [whole, ends ? "" : String(slot)].find(
      (text) => pen.measureText(text).width < right - left - 8 || right - left > 90,
    );
    pen.fillText(label ?? "", Math.max(0, left) + 6, top + height / 2 + 0.5);
    pen.restore();
  }
}

function drawCurve({ pen, width, height, xOf }: Sheet, { samples, keys, from, to }: Curve): void {
  const [low, high] = [Math.min(...samples), Math.max(...samples)];
  const [top, bottom] = [SPANS_BOTTOM + 9, height - 9];
  const yOf = (value: number): number => bottom - (high > low ? (value - low) / (high - low) : 0.5) * (bottom - top);
  pen.beginPath();
  for (const [index, value] of samples.entries()) {
    pen.lineTo(xOf(from + ((to - from) * index) / (samples.length - 1)), yOf(value));
  }
  pen.strokeStyle = COLORS.curve;
  pen.lineWidth = 1.5;
  pen.lineJoin = "round";
  pen.stroke();
  pen.fillStyle = "#e4ecff";
  for (const [seconds, value] of keys) {
    pen.beginPath();
    pen.arc(xOf(seconds), Math.min(bottom, Math.max(top, yOf(value))), 2.5, 0, 2 * Math.PI);
    pen.fill();
  }
  pen.font = MONO;
  for (const value of new Set([low, high])) {
    const text = formatNumber(value);
    const left = width - pen.measureText(text).width - 12;
    pen.fillStyle = COLORS.ground;
    pen.fillRect(left, yOf(value) - 7, width - left, 14);
    pen.fillStyle = COLORS.curve;
    pen.fillText(text, left + 6, yOf(value));
  }
}
