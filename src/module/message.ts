import type { Canvas } from "../render/canvas.ts";
import { CELL_HEIGHT, CELL_WIDTH, columnsOf, drawLabel, drawPanel, wrapText } from "../render/drawing/text/index.ts";
import type { Color } from "../render/kernel-types.ts";
import { clamp } from "../support/math.ts";

const BACKGROUND: Color = [0.07, 0.08, 0.12];
const ACCENT: Color = [1, 0.7, 0.33];
const TRACK: Color = [0.25, 0.27, 0.35];
const TEXT = { color: [0.9, 0.92, 0.96] } as const;
/** Letters of fewer pixels cannot be read, so a message is cut short instead of shrinking further. */
const SMALLEST_SIZE = 9;
const WIDEST_LINE = 64;
const STATUS_LINES = 4;
const BANNER_LINES = 8;
/** The two margins together, and how far the accent bar stands left of the text. Both are in ems. */
const MARGINS = 2.4;
const BAR_INDENT = 0.8;

/** Replaces the picture with a message for the author. It shrinks to fit, and is cut short where it cannot. */
export function drawMessage(canvas: Canvas, text: string): void {
  canvas.clear(BACKGROUND);
  const columnsAt = (size: number): number => Math.min((canvas.width / size - MARGINS) / CELL_WIDTH, WIDEST_LINE);
  const rowsAt = (size: number): number => Math.floor((canvas.height / size - 1) / CELL_HEIGHT);
  const fits = (size: number): boolean => wrapText(text, columnsAt(size), rowsAt(size) + 1).length <= rowsAt(size);
  let size = Math.max(Math.min(canvas.height / 27, canvas.width / 24), 14);
  while (size > SMALLEST_SIZE && !fits(size)) size = Math.max(size * 0.9, SMALLEST_SIZE);
  const lines = wrapText(text, columnsAt(size), rowsAt(size));
  const height = lines.length * CELL_HEIGHT * size;
  const left = (canvas.width - (columnsOf(lines) * CELL_WIDTH - BAR_INDENT) * size) / 2;
  const top = Math.round((canvas.height - height) / 2);
  drawPanel(canvas, left - BAR_INDENT * size, top, 0.16 * size, height, size, ACCENT, 1);
  drawLabel(canvas, lines, left, top, size, TEXT);
}

/** A message for the author across the top of the picture, which stays in sight below it. */
export function drawBanner(canvas: Canvas, text: string): void {
  const size = Math.max(26 * canvas.scale, 11);
  const lines = wrapText(text, (canvas.width / size - MARGINS) / CELL_WIDTH, BANNER_LINES);
  const height = lines.length * CELL_HEIGHT * size;
  drawPanel(canvas, 0, 0, canvas.width, height + size, 0, BACKGROUND, 1);
  drawPanel(canvas, 0.6 * size, size / 2, 0.16 * size, height, size, ACCENT, 1);
  drawLabel(canvas, lines, (0.6 + BAR_INDENT) * size, size / 2, size, TEXT);
}

/** A few lines of status over the picture, with a bar where `progress` from 0 to 1 is given. */
export function drawStatus(canvas: Canvas, text: string, progress?: number): void {
  const size = Math.max(22 * canvas.scale, 11);
  const margin = 0.7 * size;
  const lines = wrapText(text, (canvas.width - 4 * margin) / (CELL_WIDTH * size), STATUS_LINES);
  const width = columnsOf(lines) * CELL_WIDTH * size;
  const height = (lines.length * CELL_HEIGHT + (progress === undefined ? 0.7 : 1.3)) * size;
  const top = Math.round(canvas.height - margin - height);
  drawPanel(canvas, margin, top, width + 2 * margin, height, 0.4 * size, BACKGROUND, 0.85);
  drawLabel(canvas, lines, 2 * margin, top + 0.35 * size, size, TEXT);
  if (progress === undefined) return;
  const barTop = top + height - 0.75 * size;
  drawPanel(canvas, 2 * margin, barTop, width, 0.22 * size, size, TRACK, 1);
  drawPanel(canvas, 2 * margin, barTop, width * clamp(progress, 0, 1), 0.22 * size, size, ACCENT, 1);
}
