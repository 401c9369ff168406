// Glyphs are smooth 16-bit fields, which gzip barely shrinks. Coding each texel as its difference from a prediction makes
// them a third of that size with no loss, and a glyph that several texts share is kept once.
import type { Typeset } from "../module/assets.ts";
import type { Glyph } from "../render/drawing/text/glyph.ts";
import { type BitCoder, BitReader, BitWriter } from "./range-coder.ts";
import type { RecordedAssets } from "./recorded-assets.ts";

export interface PackedGlyphs {
  /** The length of each distinct glyph, and of one of its rows. */
  readonly shapes: readonly (readonly [length: number, width: number])[];
  readonly bytes: Uint8Array;
  /** By the key of a recorded typeset, the glyphs that make up its atlas. */
  readonly atlases: Readonly<Record<string, readonly number[]>>;
}

/** A difference has up to 16 bits. Its contexts are how large its neighbours' were, and which of its bits is meant. */
const SIZES = 18;
const CONTEXTS_A_SIZE = 3 * SIZES;
const CONTEXTS = 2 * SIZES * CONTEXTS_A_SIZE;

/** Takes the atlases out of the recorded typesets. */
export function packGlyphs(recorded: RecordedAssets): { assets: RecordedAssets; glyphs: PackedGlyphs } {
  const writer = new BitWriter(CONTEXTS);
  const [assets, numbers] = [{ ...recorded }, new Map<string, number>()];
  const shapes: [number, number][] = [];
  const atlases: Record<string, number[]> = {};
  for (const [key, answer] of Object.entries(recorded)) {
    if (!key.startsWith("typeset(") || !("value" in answer)) continue;
    const { texels, ...rest } = answer.value as Typeset;
    const glyphs = rest.lines.flatMap(({ letters }) => letters).flatMap((letter) => Object.values(letter).flat());
    const widths = new Map(glyphs.filter(isGlyph).map(({ offset, width }) => [offset, width]));
    const starts = [...new Set([0, ...widths.keys()])].sort((a, b) => a - b);
    assets[key] = { value: rest };
    atlases[key] = starts.map((start, index) => {
      const [piece, width] = [texels.slice(start, starts[index + 1]), widths.get(start) ?? 1];
      const content = piece.join();
      if (!numbers.has(content)) {
        numbers.set(content, shapes.push([piece.length, width]) - 1);
        codeTexels(writer, piece, width);
      }
      return numbers.get(content) as number;
    });
  }
  return { assets, glyphs: { shapes, atlases, bytes: writer.finish() } };
}

/** Puts the atlases back. */
export function unpackGlyphs(assets: RecordedAssets, { shapes, bytes, atlases }: PackedGlyphs): RecordedAssets {
  const reader = new BitReader(CONTEXTS, bytes);
  const glyphs = shapes.map(([length, width]) => codeTexels(reader, new Uint16Array(length), width));
  const typesets = Object.entries(atlases).map(([key, numbers]) => {
    const pieces = numbers.map((number) => glyphs[number] as Uint16Array);
    const texels = new Uint16Array(pieces.reduce((sum, { length }) => sum + length, 0));
    let at = 0;
    for (const piece of pieces) {
      texels.set(piece, at);
      at += piece.length;
    }
    return [key, { value: { ...(assets[key] as { value: object }).value, texels } }];
  });
  return { ...assets, ...Object.fromEntries(typesets) };
}

function isGlyph(value: unknown): value is Glyph {
  return typeof value === "object" && value !== null && "offset" in value;
}

/** Writes the texels, or with a reader, fills them in. */
function codeTexels(coder: BitCoder, texels: Uint16Array, width: number): Uint16Array {
  const misses = new Uint16Array(texels.length);
  const at = (values: Uint16Array, index: number): number => (index < 0 ? 0 : (values[index] as number));
  for (let index = 0; index < texels.length; index++) {
    const [left, above] = [at(texels, index - 1), at(texels, index - width)];
    const plane = left + above - at(texels, index - width - 1);
    const along = 2 * left - at(texels, index - 2);
    const down = 2 * above - at(texels, index - 2 * width);
    const middle = Math.max(Math.min(plane, along), Math.min(Math.max(plane, along), down));
    const guess = Math.min(Math.max(middle, 0), 65535);
    const nearby =
      2 * at(misses, index - 1) + at(misses, index - width) + at(misses, index - width + (width > 1 ? 1 : 0));
    const doubt = nearby + Math.abs(plane - middle) + Math.abs(along - down);
    const size = Math.min(32 - Math.clz32(doubt), SIZES - 1) + (guess === 0 ? SIZES : 0);
    const miss = codeNumber(coder, size * CONTEXTS_A_SIZE, (texels[index] as number) - guess);
    texels[index] = guess + miss;
    misses[index] = Math.abs(miss);
  }
  return texels;
}

/** As its count of bits, then those bits after the first, then its sign. */
function codeNumber(coder: BitCoder, context: number, value: number): number {
  const given = Math.abs(value);
  let bits = 0;
  while (bits < 16 && coder.code(context + bits, given >> bits > 0)) bits++;
  if (bits === 0) return 0;
  let size = 1;
  for (let bit = bits - 2; bit >= 0; bit--) {
    const own = size === 1 ? context + SIZES + bits : context + 2 * SIZES + bit;
    size = 2 * size + Number(coder.code(own, ((given >> bit) & 1) === 1));
  }
  return coder.code(context + SIZES, value < 0) ? -size : size;
}
