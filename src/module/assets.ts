import type { Glyph } from "../render/drawing/text/glyph.ts";

/** What the host loads for modules. Paths start from the demo's folder. A bad file is an InputError. */
export interface Assets {
  read(path: string): Promise<Uint8Array>;
  /** Decodes a PNG, JPEG or SVG, given by its path or its bytes. */
  image(source: string | Uint8Array): Promise<DecodedImage>;
  /** Lays out lines of text and makes their glyphs. It never uses a font of the system. */
  typeset(text: string, font: FontChoice): Promise<Typeset>;
}

export interface DecodedImage {
  readonly width: number;
  readonly height: number;
  /** Pixels here for each pixel of the size that the file states: 1, except for an SVG. */
  readonly density: number;
  /** 0xAABBGGRR, row by row, not premultiplied. */
  readonly pixels: Uint32Array;
}

export interface FontChoice {
  /** Inter or JetBrains Mono. */
  readonly family: "sans" | "mono";
  /** A multiple of 100, from 100 to 900. */
  readonly weight: number;
  /** A font to use first, with the family for the letters that it lacks; empty for none. */
  readonly file: string;
}

/** Lengths are in ems. */
export interface Typeset {
  readonly lines: readonly TypesetLine[];
  /** The atlas of all the glyphs. */
  readonly texels: Uint16Array;
  /** The characters that no font has. Each is set as a replacement mark. */
  readonly missing: readonly string[];
}

export interface TypesetLine {
  readonly width: number;
  /** From left to right, spaces included. */
  readonly letters: readonly TypesetLetter[];
}

export interface TypesetLetter {
  /** From the start of the line, with kerning. */
  readonly x: number;
  /** Its sharp and its blurred picture. A space has neither. */
  readonly outline?: Glyph;
  readonly halo?: Glyph;
}
