import { BAND_SHIFT, Band, Floats, Ints, Paint } from "tapline/kernel";
import { FOUR_PATCHES, NEAR_END, preparePatches, SIZE } from "./patches.as";
import { drawPatch, SHADOW, TEXTURED } from "./shading.as";
import { SPARK } from "./shapes.as";

/** Patches prepared at a time: few enough to stay in the nearest cache. */
const BATCH = 512;
/** Patches are sorted by size. There is a bucket for each number of rows with each number of columns up to 7. */
const BUCKETS = 128;

/** Draws patches of one size together, so that the processor can predict where their loops end. */
function drawBySize(band: Band, shape: i32, ink: i32, count: i32, shadow: f32, paint: Paint): void {
  const heads = changetype<Ints>(band.scratch);
  const links = heads.from(BUCKETS);
  const patches = band.scratch.from(BUCKETS + BATCH);
  for (let bucket = 0; bucket < BUCKETS; bucket += 4) heads.set4(bucket, i32x4.splat(-1));
  for (let index = 0; index < count; index++) {
    const size = changetype<Ints>(patchAt(patches, index))[SIZE];
    const bucket = min(size, (size & 15) | (BUCKETS - 16));
    links[index] = heads[bucket];
    heads[bucket] = index;
  }
  for (let bucket = 17; bucket < BUCKETS; bucket++) {
    for (let index = heads[bucket]; index >= 0; index = links[index]) {
      const patch = patchAt(patches, index);
      const nearEnd = shape === SPARK || changetype<Ints>(patch)[NEAR_END] !== 0;
      if (nearEnd) drawPatch(band, shape, ink, true, patch, shadow, paint);
      if (!nearEnd) drawPatch(band, shape, ink, false, patch, shadow, paint);
    }
  }
}

function patchAt(patches: Floats, index: i32): Floats {
  return patches.from((index >> 2) * FOUR_PATCHES + (index & 3));
}

/** Draws the strokes that reach a band. Each ink has a kernel file, so that only those in use are compiled at start. */
export function drawBand(
  band: Band,
  shape: i32,
  ink: i32,
  records: Floats,
  starts: Ints,
  lists: Ints,
  shadow: f32,
  paint: Paint,
): void {
  const patches = band.scratch.from(BUCKETS + BATCH);
  const end = starts[(band.top >> BAND_SHIFT) + 1];
  for (let from = starts[band.top >> BAND_SHIFT]; from < end; from += BATCH) {
    const count = min(end - from, BATCH);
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
    drawBySize(band, shape, ink, count, shadow, paint);
  }
}
