import { createCanvas, type SKRSContext2D } from "@napi-rs/canvas";
import type { Glyph } from "../render/drawing/text/glyph.ts";
import { COLOR_LEVELS, colorLevels } from "./color-levels.ts";
import { distanceField, type Shape } from "./distance-field.ts";

/** A glyph that has no place in an atlas yet. */
export type LooseGlyph = Omit<Glyph, "offset"> & { readonly values: Uint16Array };

type Box = Pick<Glyph, "left" | "top" | "width" | "height">;

const MEASURING_SIZE = 1000;
const HALO_TEXELS_PER_EM = 64;
/** A tight blur and a wide one: the standard deviation in texels, and the share of the light. */
const HALO_BLURS = [
  [2, 0.4],
  [7.5, 0.6],
] as const;
const HALO_MARGIN = 23;
/** Enough to see whether a glyph has colours. */
const GLIMPSE_TEXELS_PER_EM = 32;

/** Measures and draws text in one registered font family. */
export class GlyphPainter {
  private readonly ruler: SKRSContext2D;

  constructor(
    private readonly family: string,
    /** For a variable font. */
    private readonly weight?: number,
  ) {
    this.ruler = this.context(1, 1, MEASURING_SIZE);
  }

  /** In ems. */
  advance(text: string): number {
    return this.ruler.measureText(text).width / MEASURING_SIZE;
  }

  /** A distance field, made from a picture `factor` times as fine, an even number. Undefined for a space. */
  outline(text: string, texelsPerEm: number, factor: number, spread: number): LooseGlyph | undefined {
    const box = this.box(text, texelsPerEm, spread + 1);
    if (!box) return undefined;
    const context = this.context(box.width * factor, box.height * factor, texelsPerEm * factor);
    context.fillText(text, -box.left * factor, -box.top * factor);
    return { ...box, texelsPerEm, spread, values: distanceField(pixelsOf(context), factor, spread) };
  }

  /** The text blurred. Neighbours' halos add up to the blur of the whole line. */
  halo(text: string): LooseGlyph | undefined {
    const box = this.box(text, HALO_TEXELS_PER_EM, HALO_MARGIN);
    if (!box) return undefined;
    const values = new Uint16Array(box.width * box.height);
    for (const [deviation, share] of HALO_BLURS) {
      const context = this.context(box.width, box.height, HALO_TEXELS_PER_EM);
      context.filter = `blur(${deviation}px)`;
      context.fillText(text, -box.left, -box.top);
      const { data } = pixelsOf(context);
      for (let y = 1; y < box.height - 1; y++) {
        for (let at = y * box.width + 1; at < (y + 1) * box.width - 1; at++) {
          values[at] = (values[at] ?? 0) + 257 * share * (data[4 * at + 3] ?? 0);
        }
      }
    }
    return { ...box, texelsPerEm: HALO_TEXELS_PER_EM, spread: 0, values };
  }

  /** What drawing the text gives: nothing, a shape in the colour asked for, or colours of the font's own. */
  inkOf(text: string): "none" | "shape" | "colors" {
    const box = this.box(text, GLIMPSE_TEXELS_PER_EM, 1);
    const { data } = box ? this.inWhite(text, box, GLIMPSE_TEXELS_PER_EM) : { data: new Uint8ClampedArray() };
    if (data.every((level) => level === 0)) return "none";
    return data.some((level, at) => at % 4 < 3 && level < 240 && (data[at | 3] ?? 0) > 127) ? "colors" : "shape";
  }

  /** The text in the font's own colours, at several sizes. */
  colors(text: string, texelsPerEm: number): LooseGlyph[] | undefined {
    // One clear texel must be left around the smallest level.
    const grid = 2 ** (COLOR_LEVELS - 1);
    const ink = this.box(text, texelsPerEm / grid, 1);
    if (!ink) return undefined;
    const box = { left: ink.left * grid, top: ink.top * grid, width: ink.width * grid, height: ink.height * grid };
    return colorLevels(this.inWhite(text, box, texelsPerEm), box.left, box.top, texelsPerEm);
  }

  private inWhite(text: string, box: Box, texelsPerEm: number): Shape {
    const context = this.context(box.width, box.height, texelsPerEm);
    context.fillStyle = "#ffffff";
    context.fillText(text, -box.left, -box.top);
    return pixelsOf(context);
  }

  private box(text: string, texelsPerEm: number, margin: number): Box | undefined {
    const ink = this.ruler.measureText(text);
    const scale = texelsPerEm / MEASURING_SIZE;
    if (text.trim() === "" || ink.actualBoundingBoxLeft + ink.actualBoundingBoxRight <= 0) return undefined;
    const left = Math.floor(-ink.actualBoundingBoxLeft * scale) - margin;
    const top = Math.floor(-ink.actualBoundingBoxAscent * scale) - margin;
    const width = Math.ceil(ink.actualBoundingBoxRight * scale) + margin - left;
    return { left, top, width, height: Math.ceil(ink.actualBoundingBoxDescent * scale) + margin - top };
  }

  private context(width: number, height: number, size: number): SKRSContext2D {
    const context = createCanvas(width, height).getContext("2d");
    context.font = `${size}px "${this.family}"`;
    if (this.weight !== undefined) context.fontVariationSettings = `"wght" ${this.weight}`;
    context.textRendering = "geometricPrecision";
    return context;
  }
}

function pixelsOf(context: SKRSContext2D): Shape {
  return context.getImageData(0, 0, context.canvas.width, context.canvas.height);
}
