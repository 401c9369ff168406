import { boxes, sheet, spread, texelsPerEm } from "./font.gen.ts";
import type { Atlas, Glyph } from "./glyph.ts";

export interface LabelFont extends Atlas {
  /** By character code. */
  readonly glyphs: ReadonlyMap<number, Glyph>;
}

let font: LabelFont | undefined;

/** The built-in monospaced font, unpacked when it is first needed. */
export function labelFont(): LabelFont {
  if (font) return font;
  const packed = atob(sheet.texels);
  const words = new Int32Array(Math.ceil(packed.length / 4) + 1);
  const bytes = new Uint8Array(words.buffer);
  for (let index = 0; index < packed.length; index++) bytes[index] = packed.charCodeAt(index);
  const glyphs = new Map<number, Glyph>();
  let offset = 0;
  for (const [code, left, top, width, height] of boxes) {
    glyphs.set(code, { offset, left, top, width, height, texelsPerEm, spread });
    offset += width * height;
  }
  font = { words, bits: 8, glyphs };
  return font;
}
