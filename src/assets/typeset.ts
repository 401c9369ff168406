import { setImmediate } from "node:timers/promises";
import type { FontChoice, Typeset, TypesetLine } from "../module/assets.ts";
import type { Glyph, LetterPictures } from "../render/drawing/text/glyph.ts";
import { InputError } from "../support/errors.ts";
import { type Face, type FontFile, faceFinder } from "./face.ts";
import type { LooseGlyph } from "./glyph-painter.ts";
import { piecesOf } from "./split-letters.ts";

const REPLACEMENT = "?";
/** Between two letters, it keeps their kerning and prevents a ligature. */
const NON_JOINER = "\u200c";
const JOINER = "\u200d";
/** A stamp holds its glyph's offset as a float32. */
const MAXIMUM_TEXELS = 2 ** 24;
const INKLESS = /^[\s\u2800\p{Default_Ignorable_Code_Point}]*$/u;
const MOST_WARNINGS = 4;
const CACHED_GLYPHS = 160;

interface Letter {
  readonly text: string;
  readonly face: Face;
  readonly advance: number;
  readonly hasColors: boolean;
  /** Its advance before each letter that has followed it. */
  readonly kerned: Map<Letter, number>;
}

interface Pictures {
  readonly outline: LooseGlyph | undefined;
  readonly halo: LooseGlyph | undefined;
  readonly colors: readonly LooseGlyph[] | undefined;
}

/** A demo's titles share most of their letters. The oldest entry goes first. */
const cache = new Map<string, Pictures>();

export async function typeset(text: string, font: FontChoice, file?: FontFile): Promise<Typeset> {
  const warnings: string[] = [];
  const faceFor = faceFinder(font, file, (warning) => warnings.push(warning));
  const known = new Map<string, Letter>();
  const missing = new Set<string>();
  const letterOf = (piece: string): Letter => {
    const letter = known.get(piece) ?? newLetter(piece, faceFor(piece), warnings);
    if (!letter) {
      missing.add(piece);
      return letterOf(/^\s$/.test(piece) ? " " : REPLACEMENT);
    }
    known.set(piece, letter);
    return letter;
  };
  const lines = text.split(/\r?\n/).map((line) => {
    return piecesOf(line).map((piece) => ({ letter: letterOf(piece.text), order: piece.order }));
  });
  const { texels, glyphs } = await pack([...known.values()]);
  return {
    lines: lines.map((line) => layOut(line, glyphs)),
    texels,
    missing: [...missing].filter((piece) => piece.trim()),
    warnings: warnings.slice(0, MOST_WARNINGS),
  };
}

function newLetter(text: string, face: Face | undefined, warnings: string[]): Letter | undefined {
  if (!face) return undefined;
  const ink = face.isOwn && !INKLESS.test(text) ? face.painter.inkOf(text) : "shape";
  const advance = face.painter.advance(text);
  const [firstPart = ""] = text.split(JOINER);
  if (ink === "none")
    warnings.push(`the font's ${text} is empty, or of a kind that cannot be drawn. Try another font.`);
  if (ink === "colors" && advance > 1.5 * face.painter.advance(firstPart))
    warnings.push(`the emoji ${text} is drawn as its parts, side by side. Show it as an image.`);
  return { text, face, advance, hasColors: ink === "colors", kerned: new Map() };
}

type Glyphs = ReadonlyMap<Letter, LetterPictures>;

function layOut(line: readonly { letter: Letter; order: number }[], glyphs: Glyphs): TypesetLine {
  let width = 0;
  const letters = line.map(({ letter, order }, index) => {
    const x = width;
    const next = line[index + 1]?.letter;
    width += next?.face === letter.face && !letter.hasColors ? advanceBefore(letter, next) : letter.advance;
    return { x, order, ...glyphs.get(letter) };
  });
  return { width, letters };
}

function advanceBefore({ face, text, kerned }: Letter, next: Letter): number {
  const advance = kerned.get(next) ?? face.painter.advance(text + NON_JOINER + next.text) - next.advance;
  kerned.set(next, advance);
  return advance;
}

async function pack(letters: readonly Letter[]): Promise<{ texels: Uint16Array; glyphs: Glyphs }> {
  // Text with very many different letters is never title-sized.
  const ems = letters.reduce((sum, { advance }) => sum + advance, 0);
  const texelsPerEm = ems <= 80 ? 256 : ems <= 320 ? 128 : 64;
  // A colour glyph takes about four times the room.
  const colorful = letters.filter(({ hasColors }) => hasColors).length;
  const colorTexelsPerEm = colorful <= 20 ? 256 : colorful <= 80 ? 128 : 64;
  const placed: (LooseGlyph & Glyph)[] = [];
  let size = 0;
  const place = (loose: LooseGlyph): Glyph => {
    const { values, ...layout } = loose;
    const offset = size;
    size += values.length;
    if (size > MAXIMUM_TEXELS) {
      throw new InputError("the text has more different letters than fit in its atlas. Split it over several layers.");
    }
    placed.push({ ...loose, offset });
    return { ...layout, offset };
  };
  const glyphs = new Map<Letter, LetterPictures>();
  for (const letter of letters) {
    const { outline, halo, colors } = await picturesOf(letter, letter.hasColors ? colorTexelsPerEm : texelsPerEm);
    glyphs.set(letter, { outline: outline && place(outline), halo: halo && place(halo), colors: colors?.map(place) });
  }
  const texels = new Uint16Array(size);
  for (const { values, offset } of placed) texels.set(values, offset);
  return { texels, glyphs };
}

async function picturesOf({ face, text, hasColors }: Letter, texelsPerEm: number): Promise<Pictures> {
  const key = `${face.id} ${texelsPerEm} ${text}`;
  // Frames and the editor's messages go on between glyphs.
  if (!cache.has(key)) await setImmediate();
  const pictures = cache.get(key) ?? {
    outline: face.painter.outline(text, texelsPerEm, 2, texelsPerEm / 16),
    halo: face.painter.halo(text),
    colors: hasColors ? face.painter.colors(text, texelsPerEm) : undefined,
  };
  cache.delete(key);
  cache.set(key, pictures);
  const [oldest = ""] = cache.keys();
  if (cache.size > CACHED_GLYPHS) cache.delete(oldest);
  return pictures;
}
