import bidiFactory, { type BidiCharTypeName } from "bidi-js";

const scripts = (names: string): string => names.replace(/(\w+) ?/g, String.raw`\p{scx=$1}`);
/** Their letters are joined up, and change shape with their neighbours. */
const CURSIVE = scripts("Arabic Syriac Nko Mandaic Adlam Hanifi_Rohingya Mongolian");
/** Hebrew, Thaana, the Indic scripts, Thai, Lao, Tibetan, Myanmar and Khmer, whose signs move around their letters. */
const SHAPED = String.raw`${scripts("Hebrew Thaana Javanese Balinese Tai_Tham")}\u0900-\u109f\u1780-\u17ff`;
/** The apostrophe U+02BC counts as a letter of several of these scripts, and of Latin too. */
const JOINED_WORD = new RegExp(
  String.raw`((?:(?=\p{L})[${CURSIVE}${SHAPED}][\p{M}\u200c\u200d]{0,8}(?<!\u02bc))+)`,
  "u",
);
const IS_CURSIVE = new RegExp(`^[${CURSIVE}]`, "u");
/** A virama or a joiner ties a letter to the next. */
const TIED = /[\u094d\u09cd\u0a4d\u0acd\u0b4d\u0bcd\u0c4d\u0ccd\u0d4d\u0dca\u1039\u17d2\u200d]$/u;
/** The right-to-left mark keeps a joiner in the same run as the word. */
const [JOIN_BEFORE, JOIN_AFTER] = ["\u200f\u200d", "\u200d\u200f"];
const LONGEST_GRAPHEME = 16;
/** The segmenter's time grows with the square of a text's length. */
const SEGMENTED_AT_ONCE = 512;
/** In graphemes. A picture of more would be too wide. */
const LONGEST_WORD = 48;
/** bidi-js reads UTF-16 units, and takes each half of an emoji for a Latin letter. These have the right direction. */
const STAND_INS: Partial<Record<BidiCharTypeName, string>> = {
  L: "a",
  R: "\u05d0",
  AL: "\u0627",
  EN: "0",
  AN: "\u0660",
  NSM: "\u0300",
  BN: "\u200b",
};

const segmenter = new Intl.Segmenter("en");
const bidi = bidiFactory();

/** A part of a line that can be moved by itself. */
export interface Piece {
  /** A bracket in right-to-left text is already its mirror image. */
  readonly text: string;
  /** Its place in reading order. */
  readonly order: number;
}

/**
 * The pieces of a line from left to right: graphemes, or whole words in scripts whose letters change shape with their
 * neighbours. The line runs in the direction of its first letter, as with dir="auto" in a browser.
 */
export function piecesOf(line: string): Piece[] {
  // A variation selector would ask the canvas for the system's emoji.
  const plain = line
    .normalize()
    .replaceAll("\t", "    ")
    .replace(/[\p{Cc}\p{Variation_Selector}]/gu, "");
  const directions = plain.replace(/[^\0-\uffff]/gu, (letter) =>
    (STAND_INS[bidi.getBidiCharTypeName(letter)] ?? "!").repeat(2),
  );
  const embedding = bidi.getEmbeddingLevels(directions);
  const byStart = new Map<number, Piece>();
  let start = 0;
  for (const [index, part] of plain.split(JOINED_WORD).entries()) {
    const parts = index % 2 === 1 ? cutWord(part) : graphemesOf(part);
    for (const [at, written] of parts.entries()) {
      const shown = index % 2 === 1 ? joinedAcrossCuts(written, at, parts.length) : written.slice(0, LONGEST_GRAPHEME);
      const isBackwards = (embedding.levels[start] ?? 0) % 2 === 1;
      const text = (isBackwards && bidi.getMirroredCharacter(shown)) || shown;
      if (!/^\p{Bidi_Control}$/u.test(text)) byStart.set(start, { text, order: byStart.size });
      start += written.length;
    }
  }
  return bidi.getReorderedIndices(directions, embedding).flatMap((index) => byStart.get(index) ?? []);
}

function graphemesOf(text: string): string[] {
  const graphemes: string[] = [];
  for (let start = 0; start < text.length; ) {
    const found = Array.from(segmenter.segment(text.slice(start, start + SEGMENTED_AT_ONCE)), ({ segment }) => segment);
    // The last two may belong together once more of the text is seen, as the cut can halve a character.
    if (start + SEGMENTED_AT_ONCE < text.length && found.length > 2) found.length -= 2;
    for (const grapheme of found) {
      graphemes.push(grapheme);
      start += grapheme.length;
    }
  }
  return graphemes;
}

/** A word stays whole unless it is very long, as a Thai sentence is, which has no spaces. */
function cutWord(word: string): string[] {
  const parts: string[] = [];
  let [part, length] = ["", 0];
  for (const grapheme of graphemesOf(word)) {
    part += grapheme;
    if (++length < (TIED.test(grapheme) ? 2 : 1) * LONGEST_WORD) continue;
    parts.push(part);
    [part, length] = ["", 0];
  }
  return part === "" ? parts : [...parts, part];
}

/** Joiners give the letters beside a cut the shapes that they have inside a word. */
function joinedAcrossCuts(part: string, index: number, count: number): string {
  return IS_CURSIVE.test(part) ? `${index > 0 ? JOIN_BEFORE : ""}${part}${index < count - 1 ? JOIN_AFTER : ""}` : part;
}
