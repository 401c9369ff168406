import { distance } from "fastest-levenshtein";

/** The candidate closest in spelling, ignoring case. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase().slice(0, 200);
  let best: string | undefined;
  let bestScore = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    const lower = candidate.toLowerCase();
    // Swapped letters are the commonest typo, yet count as two edits.
    const sameLetters = [...lower].sort().join("") === [...typed].sort().join("");
    const score = distance(typed, lower) - (sameLetters ? 1 : 0);
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}

/** The remedy for an unknown word: the nearest spelling, and the valid ones too where it is not close. */
export function suggestion(word: string, candidates: readonly string[]): string {
  const best = nearest(word, candidates);
  if (best === undefined) return "There are none to choose from.";
  const close = distance(word.toLowerCase().slice(0, 200), best.toLowerCase()) <= Math.max(2, best.length / 3);
  return `Did you mean "${best}"?${close || candidates.length < 2 ? "" : ` Choose from ${candidates.join(", ")}.`}`;
}

/** A user's text for a message: quoted, on one line and not too long. Invisible characters are spelled out. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text).replace(
    /[\u00a0\u00ad\u200b\u200e\u200f\u202a-\u202f\u2060\ufeff]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
