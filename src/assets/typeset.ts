import { setImmediate } from "node:timers/promises";
import type { FontChoice, Typeset, TypesetLetter, TypesetLine } from "../module/assets.ts";
import type { Glyph } from "../render/drawing/text/glyph.ts";
import { InputError } from "../support/errors.ts";
import { type Face, type FontFile, faceFinder } from "./face.ts";
import type { LooseGlyph } from "./glyph-painter.ts";
import { splitLetters } from "./split-letters.ts";

const REPLACEMENT = "?";
/** Between two letters, it keeps their kerning and prevents a ligature. */
const NON_JOINER = "\u200c";
/** A stamp holds its glyph's offset as a float32. */
const MAXIMUM_TEXELS = 2 ** 24;
const CACHED_GLYPHS = 160;

interface Letter {
  readonly text: string;
  readonly face: Face;
  readonly advance: number;
}

interface Pictures {
  readonly outline: LooseGlyph | undefined;
  readonly halo: LooseGlyph | undefined;
}

/** A demo's titles share most of their letters. The oldest entry goes first. */
const cache = new Map<string, Pictures>();

export async function typeset(text: string, font: FontChoice, file?: FontFile): Promise<Typeset> {
  const faceFor = faceFinder(font, file);
  const known = new Map<string, Letter>();
  const missing = new Set<string>();
  const letterOf = (piece: string): Letter => {
    const face = known.get(piece)?.face ?? faceFor(piece);
    if (!face) {
      missing.add(piece);
      return letterOf(/^\s$/.test(piece) ? " " : REPLACEMENT);
    }
    const letter = known.get(piece) ?? { text: piece, face, advance: face.painter.advance(piece) };
    known.set(piece, letter);
    return letter;
  };
  const lines = text.split(/\r?\n/).map((line) => splitLetters(line).map(letterOf));
  const { texels, glyphs } = await pack([...known.values()]);
  return {
    lines: lines.map((line) => layOut(line, glyphs)),
    texels,
    missing: [...missing].filter((piece) => piece.trim()),
  };
}

type Glyphs = ReadonlyMap<Letter, Omit<TypesetLetter, "x">>;

function layOut(line: readonly Letter[], glyphs: Glyphs): TypesetLine {
  let width = 0;
  const letters = line.map((letter, index) => {
    const x = width;
    const next = line[index + 1];
    const { face, text, advance } = letter;
    width += next?.face === face ? face.painter.advance(text + NON_JOINER + next.text) - next.advance : advance;
    return { x, ...glyphs.get(letter) };
  });
  return { width, letters };
}

async function pack(letters: readonly Letter[]): Promise<{ texels: Uint16Array; glyphs: Glyphs }> {
  // Text with very many different letters is never title-sized.
  const ems = letters.reduce((sum, { advance }) => sum + advance, 0);
  const texelsPerEm = ems <= 80 ? 256 : ems <= 320 ? 128 : 64;
  const placed: (LooseGlyph & Glyph)[] = [];
  let size = 0;
  const place = (loose: LooseGlyph | undefined): Glyph | undefined => {
    if (!loose) return undefined;
    const { values, ...layout } = loose;
    const offset = size;
    size += values.length;
    if (size > MAXIMUM_TEXELS) {
      throw new InputError("the text has more different letters than fit in its atlas. Split it over several layers.");
    }
    placed.push({ ...loose, offset });
    return { ...layout, offset };
  };
  const glyphs = new Map<Letter, Omit<TypesetLetter, "x">>();
  for (const letter of letters) {
    const { outline, halo } = await picturesOf(letter, texelsPerEm);
    glyphs.set(letter, { outline: place(outline), halo: place(halo) });
  }
  const texels = new Uint16Array(size);
  for (const { values, offset } of placed) texels.set(values, offset);
  return { texels, glyphs };
}

async function picturesOf({ face, text }: Letter, texelsPerEm: number): Promise<Pictures> {
  const key = `${face.id} ${texelsPerEm} ${text}`;
  // Frames and the editor's messages go on between glyphs.
  if (!cache.has(key)) await setImmediate();
  const pictures = cache.get(key) ?? {
    outline: face.painter.outline(text, texelsPerEm, 2, texelsPerEm / 16),
    halo: face.painter.halo(text),
  };
  cache.delete(key);
  cache.set(key, pictures);
  const [oldest = ""] = cache.keys();
  if (cache.size > CACHED_GLYPHS) cache.delete(oldest);
  return pictures;
}
