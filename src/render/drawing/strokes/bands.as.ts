import { BAND_SHIFT, Band, Floats, Ints, Paint } from "tapline/kernel";
import { cellShift, cellsBetween, EVERY_CELL } from "../../builtin/cells.as";
import { COLUMNS, FOUR_PATCHES, NEAR_END, preparePatches, SIZE, TRAITS } from "./patches.as";
import { drawPatch, OWN_COLOR, SHADOW, TEXTURED } from "./shading.as";
import { hasHalo, SPARK } from "./shapes.as";

/** Patches prepared at a time: few enough to stay in the nearest cache. */
const BATCH = 512;
/** Patches are sorted by size. There is a bucket for each number of rows with each number of columns up to 7. */
const BUCKETS = 128;
/** Fewer patches are not worth sorting. */
const FEWEST_SORTED = 48;
/** More patches touch most of a band's cells. */
const MOST_MARKED = 256;
// Places in scratch, after the buckets.
const LINKS = BUCKETS;
const ORDER = LINKS + BATCH;
const PATCHES = ORDER + BATCH;

/**
 * Lists the patches that are not empty, and gives their number. Those of one size come together, so that the processor
 * can predict where their loops end.
 */
function putInOrder(order: Ints, scratch: Floats, count: i32): i32 {
  const heads = changetype<Ints>(scratch);
  const links = heads.from(LINKS);
  const patches = scratch.from(PATCHES);
  let listed = 0;
  if (count < FEWEST_SORTED) {
    for (let index = 0; index < count; index++) {
      order[listed] = changetype<i32>(patchAt(patches, index));
      listed += <i32>(changetype<Ints>(patchAt(patches, index))[SIZE] !== 0);
    }
    return listed;
  }
  for (let bucket = 0; bucket < BUCKETS; bucket += 4) heads.set4(bucket, i32x4.splat(-1));
  for (let index = 0; index < count; index++) {
    const size = changetype<Ints>(patchAt(patches, index))[SIZE];
    const bucket = min(size, (size & 15) | (BUCKETS - 16));
    links[index] = heads[bucket];
    heads[bucket] = index;
  }
  for (let bucket = 17; bucket < BUCKETS; bucket++) {
    for (let index = heads[bucket]; index >= 0; index = links[index])
      order[listed++] = changetype<i32>(patchAt(patches, index));
  }
  return listed;
}

function drawPatches(band: Band, shape: i32, ink: i32, order: Ints, listed: i32, shadow: f32, paint: Paint): void {
  for (let nth = 0; nth < listed; nth++) {
    const patch = changetype<Floats>(order[nth]);
    const traits = shape === SPARK ? NEAR_END : changetype<Ints>(patch)[TRAITS];
    if (traits & NEAR_END) drawPatch(band, shape, ink, true, true, patch, shadow, paint);
    else if (hasHalo(shape) && traits !== 0) drawPatch(band, shape, ink, false, true, patch, shadow, paint);
    else drawPatch(band, shape, ink, false, false, patch, shadow, paint);
  }
}

function cellsOf(band: Band, order: Ints, listed: i32): i64 {
  const shift = cellShift(band);
  let cells: i64 = 0;
  for (let nth = 0; nth < listed; nth++) {
    const columns = changetype<Ints>(order[nth])[COLUMNS];
    cells |= cellsBetween(columns & 0xffff, columns >>> 16, shift);
  }
  return cells;
}

/** Reads a word of each record. Many were written by another core, and so short a loop waits for dozens at once. */
function fetchRecords(scratch: Floats, records: Floats, list: Ints, count: i32): void {
  const words = changetype<Ints>(records);
  let bits = 0;
  for (let index = 0; index < count; index += 2) bits |= words[list[index] << 3] | words[list[index + 1] << 3];
  changetype<Ints>(scratch)[0] = bits;
}

function patchAt(patches: Floats, index: i32): Floats {
  return patches.from((index >> 2) * FOUR_PATCHES + (index & 3));
}

/**
 * Draws the strokes that reach a band. In their own colours, it gives the cells that they touch.
 * Each ink has a kernel file, so that only those in use are compiled at start.
 */
export function drawBand(
  band: Band,
  shape: i32,
  ink: i32,
  records: Floats,
  starts: Ints,
  lists: Ints,
  shadow: f32,
  paint: Paint,
): i64 {
  const patches = band.scratch.from(PATCHES);
  const order = changetype<Ints>(band.scratch.from(ORDER));
  let cells: i64 = 0;
  const end = starts[(band.top >> BAND_SHIFT) + 1];
  for (let from = starts[band.top >> BAND_SHIFT]; from < end; from += BATCH) {
    const count = min(end - from, BATCH);
    fetchRecords(band.scratch, records, lists.from(from), count);
    for (let index = 0; index < count; index += 4) {
      preparePatches(
        band,
        shape,
        ink === SHADOW,
        ink === TEXTURED,
        records,
        lists.from(from + index),
        patchAt(patches, index),
      );
    }
    const listed = putInOrder(order, band.scratch, count);
    drawPatches(band, shape, ink, order, listed, shadow, paint);
    if (ink === OWN_COLOR) cells |= listed > MOST_MARKED ? EVERY_CELL : cellsOf(band, order, listed);
  }
  return cells;
}
