import type { Shape } from "./distance-field.ts";
import type { LooseGlyph } from "./glyph-painter.ts";

/** Each level is half the size of the one before. */
export const COLOR_LEVELS = 5;

/**
 * A colour glyph at its own size and halved again and again, premultiplied. Its sides and its corner must be multiples
 * of what the last level is reduced by.
 */
export function colorLevels({ width, height, data }: Shape, left: number, top: number, em: number): LooseGlyph[] {
  const bytes = Uint8Array.from(data, (level, at) =>
    at % 4 === 3 ? level : Math.round((level * (data[at | 3] ?? 0)) / 255),
  );
  const values = new Uint16Array(bytes.buffer);
  const levels: LooseGlyph[] = [{ width, height, left, top, texelsPerEm: em, spread: 0, values }];
  for (const level of levels) if (levels.length < COLOR_LEVELS) levels.push(halved(level));
  return levels;
}

function halved(glyph: LooseGlyph): LooseGlyph {
  const [width, height] = [glyph.width / 2, glyph.height / 2];
  const fine = new Uint8Array(glyph.values.buffer);
  const down = 4 * glyph.width;
  const bytes = new Uint8Array(4 * width * height).map((_, at) => {
    const from = 2 * Math.floor(at / (4 * width)) * down + 8 * ((at >> 2) % width) + (at % 4);
    return (
      ((fine[from] ?? 0) + (fine[from + 4] ?? 0) + (fine[from + down] ?? 0) + (fine[from + down + 4] ?? 0) + 2) >> 2
    );
  });
  const corner = { left: glyph.left / 2, top: glyph.top / 2 };
  return {
    ...corner,
    width,
    height,
    texelsPerEm: glyph.texelsPerEm / 2,
    spread: 0,
    values: new Uint16Array(bytes.buffer),
  };
}
