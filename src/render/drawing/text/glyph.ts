/** A letter's picture in an atlas. Its outermost texels are 0. */
export interface Glyph {
  /** The index of its first texel. */
  readonly offset: number;
  readonly width: number;
  readonly height: number;
  /** Its corner from the pen on the baseline, in texels. */
  readonly left: number;
  readonly top: number;
  readonly texelsPerEm: number;
  /** For a distance field, the texels from the outline to either end of its values; 0 for plain coverage. */
  readonly spread: number;
}

/** What a letter is drawn from. A space has none of them. */
export interface LetterPictures {
  /** Its sharp and its blurred shape. */
  readonly outline?: Glyph;
  readonly halo?: Glyph;
  /**
   * For a letter with colours of its own, such as an emoji: its picture from large to small. Each of their texels is
   * premultiplied 0xAABBGGRR, and takes two places in the atlas.
   */
  readonly colors?: readonly Glyph[];
}

/** The texels of many glyphs, packed into words. */
export interface Atlas {
  readonly words: Int32Array;
  readonly bits: 8 | 16;
}
