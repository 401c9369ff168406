import type { Canvas } from "../../canvas.ts";
import type { Color } from "../../kernel-types.ts";
import kernel from "./kernel.gen.ts";
import { labelFont } from "./label-font.ts";
import { type Ink, Stamps } from "./stamps.ts";

/** The width and height of a character's cell in the built-in font, in ems. */
export const CELL_WIDTH = 0.6;
export const CELL_HEIGHT = 1.35;
/** From the top of a cell, so that capitals stand in its middle. */
const BASELINE = 1.04;
const BLANKS = new Set([0x09, 0x20, 0xa0, 0xad]);
const QUESTION_MARK = 0x3f;

const stamps = new Stamps();

export interface LabelStyle {
  readonly color: Color;
  readonly opacity?: number;
  /** Where shorter lines stand: 0 is left, 1 is right. */
  readonly justify?: number;
  readonly ink?: Ink;
}

export function columnsOf(lines: readonly string[]): number {
  let columns = 0;
  for (const line of lines) columns = Math.max(columns, line.length);
  return columns;
}

/** The characters of a text that `drawLabel` draws as question marks. */
export function lackedByLabels(text: string): string[] {
  const isDrawn = (code: number): boolean => BLANKS.has(code) || labelFont().glyphs.has(code);
  return [...new Set(text)].filter((letter) => !isDrawn(letter.charCodeAt(0)));
}

/**
 * Draws lines in the built-in monospaced font, from a top left corner in pixels, with an em of `size` pixels.
 * It has ASCII and Latin-1; any other character is a question mark.
 */
export function drawLabel(
  canvas: Canvas,
  lines: readonly string[],
  left: number,
  top: number,
  size: number,
  style: LabelStyle,
): void {
  const font = labelFont();
  const columns = columnsOf(lines);
  let letters = 0;
  for (const line of lines) letters += line.length;
  stamps.begin(canvas, letters);
  let baseline = top + BASELINE * size;
  for (const line of lines) {
    const indent = (columns - line.length) * (style.justify ?? 0);
    for (let column = 0; column < line.length; column++) {
      const code = line.charCodeAt(column);
      const glyph = BLANKS.has(code) ? undefined : (font.glyphs.get(code) ?? font.glyphs.get(QUESTION_MARK));
      if (glyph) stamps.add(glyph, left + (indent + column) * CELL_WIDTH * size, baseline, size, style.opacity ?? 1);
    }
    baseline += CELL_HEIGHT * size;
  }
  stamps.draw(canvas, font, style.color, style.ink ?? "color");
}

/** Draws a rectangle with round corners, in pixels. */
export function drawPanel(
  canvas: Canvas,
  left: number,
  top: number,
  width: number,
  height: number,
  radius: number,
  color: Color,
  opacity: number,
): void {
  if (width > 0 && height > 0 && opacity > 0)
    canvas.run(kernel.panel, left - canvas.left, top - canvas.top, width, height, radius, color, opacity);
}
