const RIGHT_TO_LEFT = String.raw`\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}`;
/** The Indic scripts, Thai, Lao, Tibetan, Myanmar and Khmer. */
const SHAPED = String.raw`\u0900-\u109f\u1780-\u17ff`;
const JOINED_WORD = new RegExp(String.raw`((?:[${RIGHT_TO_LEFT}${SHAPED}][\p{M}\u200c\u200d]{0,4}){1,24})`, "u");
const BACKWARDS = new RegExp(`^[${RIGHT_TO_LEFT}]`, "u");
const LONGEST_GRAPHEME = 16;

const segmenter = new Intl.Segmenter("en");

/**
 * The pieces of a line that can be moved apart, from left to right: graphemes, or whole words in scripts whose
 * letters change shape with their neighbours.
 */
export function splitLetters(line: string): string[] {
  // A variation selector would ask the canvas for the system's emoji.
  const plain = line
    .normalize()
    .replaceAll("\t", "    ")
    .replace(/[\p{Cc}\p{Variation_Selector}]/gu, "");
  const pieces = plain.split(JOINED_WORD).flatMap((part, index) => {
    if (index % 2 === 1) return [part];
    return Array.from(segmenter.segment(part), ({ segment }) => segment.slice(0, LONGEST_GRAPHEME));
  });
  for (let start = 0; start < pieces.length; start++) {
    if (!BACKWARDS.test(pieces[start] ?? "")) continue;
    let end = start;
    for (let next = start + 1; next < pieces.length; next++) {
      if (BACKWARDS.test(pieces[next] ?? "")) end = next;
      else if (/[\p{L}\p{N}]/u.test(pieces[next] ?? "")) break;
    }
    pieces.splice(start, 0, ...pieces.splice(start, end + 1 - start).reverse());
    start = end;
  }
  return pieces;
}
