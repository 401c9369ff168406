import { clamp, type Frame, log2 } from "tapline";
import kernel, { Level } from "./kernel.gen.ts";

/** Pixels along a cell of the finest level. */
const CELL = 4;
const MOST_LEVELS = 14;
/** Doublings from the finest glow, at 1080 lines, to the widest. */
const OCTAVES = 5.5;
/** Levels with fewer cells are not worth a barrier each. */
const FEWEST_SHARED_CELLS = 10_000;

/**
 * Records the glow of the picture as it is now, and gives its pyramid of levels: the first holds their sum.
 * Every octave of width gets an equal share of the light, as in a lens's glare. Octaves are counted at 1080 lines,
 * so the glow is as wide at any size.
 */
export function gatherBloom(frame: Frame, threshold: number, radius: number): Int32Array {
  const octaves = clamp(OCTAVES + log2(Math.max(radius, 0)), 0.5, 8) + 0.5;
  const firstOctave = -log2(frame.scale);
  const count = clamp(Math.ceil(octaves - firstOctave), 2, MOST_LEVELS);
  const levels = frame.ints(Level.WORDS * count);
  const shares = frame.floats(count);
  let shared = 0;
  for (let level = 0, given = 0; level < count; level++) {
    const width = Math.ceil(frame.width / (CELL << level));
    const height = Math.ceil(frame.height / (CELL << level));
    levels[Level.WORDS * level + Level.cells] = frame.floats(4 * width * height, false).byteOffset;
    levels[Level.WORDS * level + Level.width] = width;
    levels[Level.WORDS * level + Level.height] = height;
    const upToHere = clamp((firstOctave + level + 1) / octaves, 0, 1);
    shares[level] = upToHere - given;
    given = upToHere;
    if (width * height >= FEWEST_SHARED_CELLS && level < count - 1) shared = level + 1;
  }
  const rowsOf = (level: number): number => levels[Level.WORDS * level + Level.height] ?? 0;
  frame.run(kernel.collectLight, levels, Math.round(255 * clamp(threshold, 0, 0.99)));
  for (let level = 1; level <= shared; level++) frame.computeInOrder(kernel.spreadLight, rowsOf(level), levels, level);
  frame.computeInOrder(kernel.spreadAndMergeLight, 1, levels, shares, shared, count);
  for (let level = shared - 1; level >= 0; level--) {
    frame.computeInOrder(kernel.mergeLight, rowsOf(level), levels, shares, level);
  }
  return levels;
}
