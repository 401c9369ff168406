import type { Canvas } from "../../canvas.ts";
import type { Color } from "../../kernel-types.ts";
import type { Atlas, Glyph, LetterPictures } from "./glyph.ts";
import { Stamps } from "./stamps.ts";

/** The height of a capital letter, in ems. */
export const CAP_HEIGHT = 0.73;
/** In ems. */
const SHADOW_DROP = 0.04;
const BLACK = [0, 0, 0] as const;
/** A colour glyph that is shrunk by more than this would shimmer, so a smaller level is used. */
const MOST_SHRINKING = 1.6;

/** The values of the taps of the same names. */
export interface LetterLook {
  readonly color: Color;
  readonly opacity: number;
  readonly glow: number;
  readonly glow_color: Color;
  readonly shadow: number;
}

/** Draws the letters of typeset text, each where it is put, with a shadow and a glow: `begin`, `add`, `draw`. */
export class Lettering {
  private readonly stamps = new Stamps();
  private readonly letters: LetterPictures[] = [];
  /** For each letter: x, y, size and opacity. */
  private readonly places: number[] = [];
  private count = 0;

  constructor(private readonly atlas: Atlas) {}

  begin(): void {
    this.count = 0;
  }

  /** Puts the pen at a pixel position on the baseline. `size` is the em in pixels. */
  add(letter: LetterPictures, x: number, y: number, size: number, opacity = 1): void {
    const at = 4 * this.count;
    this.letters[this.count++] = letter;
    this.places[at] = x;
    this.places[at + 1] = y;
    this.places[at + 2] = size;
    this.places[at + 3] = opacity;
  }

  draw(canvas: Canvas, { color, opacity, glow, glow_color, shadow }: LetterLook): void {
    const { stamps, atlas } = this;
    const shown = Math.min(opacity, 1);
    if (shadow > 0) {
      this.stamp(canvas, haloOf, shown * shadow, SHADOW_DROP);
      stamps.draw(canvas, atlas, BLACK, "color");
    }
    if (glow > 0) {
      this.stamp(canvas, haloOf, shown * glow, 0);
      stamps.draw(canvas, atlas, glow_color, "light");
    }
    this.stamp(canvas, outlineOf, shown, 0);
    stamps.draw(canvas, atlas, color, "texture");
    this.stamp(canvas, colorsOf, shown, 0);
    stamps.drawInOwnColors(canvas, atlas);
  }

  private stamp(canvas: Canvas, glyphOf: typeof colorsOf, strength: number, drop: number): void {
    const { stamps, places } = this;
    stamps.begin(canvas, this.count);
    for (let index = 0, at = 0; index < this.count; index++, at += 4) {
      const size = places[at + 2] ?? 0;
      const glyph = glyphOf(this.letters[index] ?? {}, size);
      const y = (places[at + 1] ?? 0) + drop * size;
      if (glyph) stamps.add(glyph, places[at] ?? 0, y, size, strength * (places[at + 3] ?? 0));
    }
  }
}

function haloOf({ halo }: LetterPictures): Glyph | undefined {
  return halo;
}

function outlineOf({ outline, colors }: LetterPictures): Glyph | undefined {
  return colors ? undefined : outline;
}

function colorsOf({ colors }: LetterPictures, size: number): Glyph | undefined {
  return colors?.find(({ texelsPerEm }) => texelsPerEm <= MOST_SHRINKING * size) ?? colors?.at(-1);
}
