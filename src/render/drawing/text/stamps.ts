import type { Canvas } from "../../canvas.ts";
import type { Color } from "../../kernel-types.ts";
import type { Atlas, Glyph } from "./glyph.ts";
import kernel, { Stamp } from "./kernel.gen.ts";

/** Beyond these, a glyph is invisible or off any frame, and float32 could not place it. */
const SMALLEST_SIZE = 0.01;
const FARTHEST = 1e7;

/** `texture` is compose's texture where there is one, `color` always the colour, and `light` only brightens. */
export type Ink = "texture" | "color" | "light";

/** A batch of glyphs, each at any position and size. Keep one and use it again: `begin`, `add`, `draw`. */
export class Stamps {
  private numbers: Float32Array = new Float32Array();
  private count = 0;
  private left = 0;
  private top = 0;

  begin(canvas: Canvas, capacity: number): void {
    this.numbers = canvas.floats(capacity * Stamp.WORDS);
    this.count = 0;
    this.left = canvas.left;
    this.top = canvas.top;
  }

  /** Puts the pen at a pixel position on the baseline. `size` is the em in pixels. */
  add(glyph: Glyph, x: number, y: number, size: number, opacity: number): void {
    if (!(opacity > 0 && size > SMALLEST_SIZE && size + Math.abs(x) + Math.abs(y) < FARTHEST)) return;
    const scale = size / glyph.texelsPerEm;
    // Coverage crosses from 0 to 1 over one pixel, or over the whole field where that is less.
    const gain = Math.max(2 * glyph.spread * scale, 1);
    const { numbers } = this;
    const at = Stamp.WORDS * this.count++;
    numbers[at + Stamp.left] = x - this.left + glyph.left * scale;
    numbers[at + Stamp.top] = y - this.top + glyph.top * scale;
    numbers[at + Stamp.scale] = scale;
    numbers[at + Stamp.offset] = glyph.offset;
    numbers[at + Stamp.width] = glyph.width;
    numbers[at + Stamp.height] = glyph.height;
    numbers[at + Stamp.gain] = gain;
    numbers[at + Stamp.bias] = (1 - gain) / 2;
    numbers[at + Stamp.opacity] = Math.min(opacity, FARTHEST);
  }

  draw(canvas: Canvas, atlas: Atlas, color: Color, ink: Ink): void {
    if (this.count === 0) return;
    const { texture } = canvas;
    if (ink !== "texture") canvas.texture = undefined;
    canvas.run(kernel.glyphs, this.numbers, this.count, atlas.words, atlas.bits, ink === "light", color);
    canvas.texture = texture;
  }

  /** Draws glyphs that are among a letter's `colors`. */
  drawInOwnColors(canvas: Canvas, atlas: Atlas): void {
    if (this.count > 0) canvas.run(kernel.colorGlyphs, this.numbers, this.count, atlas.words);
  }
}
