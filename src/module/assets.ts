import type { LetterPictures } from "../render/drawing/text/glyph.ts";
import type { Clip } from "./clip.ts";

/** What the host loads for modules. Paths start from the demo's folder. A bad file is an InputError. */
export interface Assets {
  read(path: string): Promise<Uint8Array>;
  /** Decodes a PNG, JPEG or SVG, given by its path or its bytes. */
  image(source: string | Uint8Array): Promise<DecodedImage>;
  /** Lays out lines of text and makes their glyphs. It never uses a font of the system. */
  typeset(text: string, font: FontChoice): Promise<Typeset>;
  /** @internal Opens a movie, a GIF or numbered pictures. Its frames are read as they are needed. */
  clip?(path: string): Promise<Clip>;
  /**
   * A text that is the same for every spelling of a path, and changes when the file does: a key for `context.shared`.
   * A host whose files never change leaves it out, and the path serves.
   */
  identify?(path: string): string;
}

export interface DecodedImage {
  readonly width: number;
  readonly height: number;
  /** Pixels here for each pixel of the size that the file states: 1, except for an SVG. */
  readonly density: number;
  /** 0xAABBGGRR, row by row, not premultiplied. */
  readonly pixels: Uint32Array;
  /** What the file holds that the pixels lack, in sentences for the user. */
  readonly warnings?: readonly string[];
}

export interface FontChoice {
  /** Inter or JetBrains Mono. */
  readonly family: "sans" | "mono";
  /** A multiple of 100, from 100 to 900. */
  readonly weight: number;
  /** A font to use first, with the family for the letters that it lacks; empty for none. */
  readonly file: string;
  /** Whether the weight is asked of the file too. Otherwise a variable font has its default weight. */
  readonly weighsFile?: boolean;
}

/** Lengths are in ems. */
export interface Typeset {
  readonly lines: readonly TypesetLine[];
  /** The atlas of all the glyphs. */
  readonly texels: Uint16Array;
  /** The characters that no font has. Each is set as a replacement mark. */
  readonly missing: readonly string[];
  /** What else is not as it was asked for, in sentences for the user. */
  readonly warnings?: readonly string[];
}

export interface TypesetLine {
  readonly width: number;
  /** From left to right, spaces included. */
  readonly letters: readonly TypesetLetter[];
}

export interface TypesetLetter extends LetterPictures {
  /** From the left end of the line, with kerning. */
  readonly x: number;
  /** Its place in the line in reading order, from 0. */
  readonly order: number;
}
