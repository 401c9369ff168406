import type { Key } from "../../../rocket/track.ts";

/** A note between two rows, which may be fractional. */
export interface Note {
  readonly from: number;
  readonly to: number;
  readonly pitch: number;
  /** From 0 to 1. */
  readonly velocity: number;
}

/** The latest note's velocity while any is held, and 0 between. Notes come in the order of their starts. */
export function gateKeys(notes: readonly Note[]): Key[] {
  const values = new Map([[0, 0]]);
  const strikes = strikesOf(notes);
  let heldUntil = 0;
  for (const [index, { from, to, velocity }] of strikes.entries()) {
    const next = strikes[index + 1]?.from ?? Number.POSITIVE_INFINITY;
    heldUntil = Math.max(heldUntil, to);
    values.set(from, velocity);
    // A note that ends as the next begins is let go a row early where there is room, so that both show.
    const release = heldUntil === next ? next - 1 : heldUntil;
    if (release > from && release < next) values.set(release, 0);
  }
  return stepsOf(values);
}

/** A jump to each note's velocity, and a straight fall to 0 over some rows. */
export function decayKeys(notes: readonly Note[], rows: number): Key[] {
  const strikes = strikesOf(notes);
  const keys: Key[] = strikes[0]?.from === 0 ? [] : [{ row: 0, value: 0, type: 0 }];
  for (const [index, { from, velocity }] of strikes.entries()) {
    // A fall that the next note cuts short stops a row before it, since a row holds one key.
    const fall = Math.min(rows, (strikes[index + 1]?.from ?? Number.POSITIVE_INFINITY) - 1 - from);
    keys.push({ row: from, value: velocity, type: fall > 0 ? 1 : 0 });
    if (fall > 0) keys.push({ row: from + fall, value: velocity * (1 - fall / rows), type: 0 });
  }
  return keys;
}

/** The number of the latest note, or of a chord's highest. */
export function pitchKeys(notes: readonly Note[]): Key[] {
  return stepsOf(new Map(strikesOf(notes).map(({ from, pitch }) => [from, pitch])));
}

/** The notes on their nearest rows, each at least a row long. Those of one row become one, and none is before row 0. */
function strikesOf(notes: readonly Note[]): Note[] {
  const byRow = new Map<number, Note>();
  for (const note of notes) {
    const start = Math.round(note.from);
    const [from, to] = [Math.max(0, start), Math.max(start + 1, Math.round(note.to))];
    if (to <= 0) continue;
    const other = byRow.get(from) ?? { to, pitch: 0, velocity: 0 };
    const [pitch, velocity] = [Math.max(note.pitch, other.pitch), Math.max(note.velocity, other.velocity)];
    byRow.set(from, { from, to: Math.max(to, other.to), pitch, velocity });
  }
  return [...byRow.values()];
}

/** A step wherever the value changes. The rows come in ascending order. */
function stepsOf(values: ReadonlyMap<number, number>): Key[] {
  const keys = Array.from(values, ([row, value]): Key => ({ row, value, type: 0 }));
  return keys.filter((key, index) => key.value !== keys[index - 1]?.value);
}
