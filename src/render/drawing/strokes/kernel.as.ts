import { Band, Floats, Ints, Paint, Slice } from "tapline/kernel";
import { allotLists, fillLists, measureSpans } from "./binning.as";
import { FOUR_PATCHES, NEAR_END, preparePatches, SIZE } from "./patches.as";
import { drawPatch, OWN_COLOR, SHADOW, TEXTURED } from "./shading.as";
import { CURVE, GLOW, GLOW_CURVE, LINE, SPARK } from "./shapes.as";

/** Patches prepared at a time: few enough to stay in the nearest cache. */
const BATCH = 512;
/** One for each number of rows, and of columns up to 7. */
const BUCKETS = 128;

export function measure(
  part: Slice,
  records: Floats,
  count: i32,
  partSize: i32,
  shape: i32,
  width: i32,
  height: i32,
  spans: Ints,
  cursors: Ints,
): void {
  const from = part.index * partSize;
  const changes = cursors.from(part.index * (((height + 7) >> 3) + 2));
  measureSpans(records, from, min(from + partSize, count), shape, width, height, spans, changes);
}

export function allot(slice: Slice, parts: i32, bands: i32, cursors: Ints, starts: Ints): void {
  allotLists(parts, bands, cursors, starts, changetype<Ints>(slice.scratch));
}

export function distribute(
  part: Slice,
  count: i32,
  partSize: i32,
  bands: i32,
  spans: Ints,
  cursors: Ints,
  lists: Ints,
): void {
  const from = part.index * partSize;
  const own = cursors.from(part.index * (bands + 2));
  fillLists(from, min(from + partSize, count), spans, own, lists, changetype<Ints>(part.scratch));
}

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

/** Darkens under the band's strokes where `shadow` is above zero; otherwise adds their light. */
function drawBand(
  band: Band,
  shape: i32,
  records: Floats,
  starts: Ints,
  lists: Ints,
  shadow: f32,
  textured: bool,
  paint: Paint,
): void {
  const patches = band.scratch.from(BUCKETS + BATCH);
  const end = starts[(band.top >> 3) + 1];
  for (let from = starts[band.top >> 3]; from < end; from += BATCH) {
    const count = min(end - from, BATCH);
    for (let index = 0; index < count; index += 4) {
      preparePatches(band, shape, shadow > 0, textured, records, lists.from(from + index), patchAt(patches, index));
    }
    // With `else`, the compiler would merge the three into one loop that tests the ink at every pixel.
    if (shadow > 0) drawBySize(band, shape, SHADOW, count, min<f32>(shadow, 1), paint);
    if (shadow <= 0 && textured) drawBySize(band, shape, TEXTURED, count, 0, paint);
    if (shadow <= 0 && !textured) drawBySize(band, shape, OWN_COLOR, count, 0, paint);
  }
}

export function line(
  band: Band,
  records: Floats,
  starts: Ints,
  lists: Ints,
  shadow: f32,
  textured: bool,
  paint: Paint,
): void {
  drawBand(band, LINE, records, starts, lists, shadow, textured, paint);
}

export function curve(
  band: Band,
  records: Floats,
  starts: Ints,
  lists: Ints,
  shadow: f32,
  textured: bool,
  paint: Paint,
): void {
  drawBand(band, CURVE, records, starts, lists, shadow, textured, paint);
}

export function glow(
  band: Band,
  records: Floats,
  starts: Ints,
  lists: Ints,
  shadow: f32,
  textured: bool,
  paint: Paint,
): void {
  drawBand(band, GLOW, records, starts, lists, shadow, textured, paint);
}

export function glowCurve(
  band: Band,
  records: Floats,
  starts: Ints,
  lists: Ints,
  shadow: f32,
  textured: bool,
  paint: Paint,
): void {
  drawBand(band, GLOW_CURVE, records, starts, lists, shadow, textured, paint);
}

export function spark(
  band: Band,
  records: Floats,
  starts: Ints,
  lists: Ints,
  shadow: f32,
  textured: bool,
  paint: Paint,
): void {
  drawBand(band, SPARK, records, starts, lists, shadow, textured, paint);
}
