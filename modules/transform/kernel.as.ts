import {
  addPixels,
  BAND_ROWS,
  Band,
  BLACK,
  blend,
  Cover,
  Floats,
  Ints,
  min4,
  multiplyPixels,
  ramp,
  rampInt,
  round4,
  samplesIn,
  saturate,
  splat,
  splatInt,
  Texture,
  weights,
} from "tapline/kernel";
import { CLEAR, Mapping } from "./mapping.as";
import { RUN, readAhead, sampleRun, within } from "./sampling.as";

export { CLEAR, Mapping, MIRROR, REPEAT } from "./mapping.as";

const ON_BLACK = 0;
const OPAQUE = 1;
const TRANSPARENT = 2;

/** The share of each pixel that lies between two edges. `pixels` is how many of the frame's make one of the source's. */
function between(position: v128, low: f32, high: f32, pixels: f32): v128 {
  const inside = min4(position - splat(low), splat(high) - position) * splat(pixels) + splat(0.5);
  return saturate(min4(inside, splat((high - low) * pixels)));
}

function misses(one: f32, other: f32, low: f32, high: f32): bool {
  return (one < low && other < low) || (one > high && other > high);
}

/** The rectangle of the source outside which there is nothing to draw, as left, top, right and bottom. */
function boundsOf(map: Mapping, extents: Ints, bands: i32): v128 {
  const edges = f32x4(map.left, map.top, map.right, map.bottom);
  const reachU = <f32>2 / map.coarseU + <f32>1 / map.pixelsU;
  const reachV = <f32>2 / map.coarseV + <f32>1 / map.pixelsV;
  const margin = f32x4(-reachU, -reachV, reachU, reachV);
  if (bands === 0) return edges + margin;
  let left = i32.MAX_VALUE;
  let top = i32.MAX_VALUE;
  let right = 0;
  let bottom = 0;
  for (let index = 0; index < bands; index++) {
    if (extents[2 * index + 1] === 0) continue;
    left = min(left, extents[2 * index]);
    right = max(right, extents[2 * index + 1]);
    top = min(top, index * BAND_ROWS);
    bottom = (index + 1) * BAND_ROWS;
  }
  return f32x4(<f32>left, <f32>top, <f32>right, <f32>bottom) + margin;
}

/** Works through the band in narrow blocks, whose texels stay in cache from one row to the next at any angle. */
function move(
  band: Band,
  kind: i32,
  map: Mapping,
  fine: Texture,
  coarse: Texture,
  fineThrough: Texture,
  coarseThrough: Texture,
  bounds: v128,
): void {
  const samples = samplesIn(band.scratch);
  const colors = changetype<Ints>(samples.rest).from(RUN);
  const through = colors.from(RUN);
  const hasEdges = <i32>map.edges === CLEAR;
  const rimU = <f32>0.5 / map.pixelsU;
  const rimV = <f32>0.5 / map.pixelsV;
  // A steep run crosses more rows, and so more pages of memory, than a processor keeps at hand.
  const run = abs(map.acrossV * map.fineV) > 0.4 ? RUN / 2 : RUN;
  for (let left = 0; left < band.width; left += run) {
    const count = min(run, (band.width - left + 3) & ~3);
    if (kind !== TRANSPARENT && map.acrossV !== 0) {
      const below = <f32>band.bottom;
      readAhead(
        colors,
        fine,
        map,
        count,
        map.firstU + <f32>left * map.acrossU + below * map.downU,
        map.firstV + <f32>left * map.acrossV + below * map.downV,
      );
    }
    for (let y = band.top; y < band.bottom; y++) {
      const row = band.row(y).from(left);
      const u = map.firstU + <f32>left * map.acrossU + <f32>y * map.downU;
      const v = map.firstV + <f32>left * map.acrossV + <f32>y * map.downV;
      const lastU = u + <f32>(count - 1) * map.acrossU;
      const lastV = v + <f32>(count - 1) * map.acrossV;
      const isWhole =
        !hasEdges ||
        (within(u, lastU, map.left + rimU, map.right - rimU) && within(v, lastV, map.top + rimV, map.bottom - rimV));
      if (kind === ON_BLACK && !isWhole) for (let x = 0; x < count; x += 4) row.set4(x, splatInt(BLACK));
      if (hasEdges && (kind === TRANSPARENT || !isWhole)) {
        if (misses(u, lastU, f32x4.extract_lane(bounds, 0), f32x4.extract_lane(bounds, 2))) continue;
        if (misses(v, lastV, f32x4.extract_lane(bounds, 1), f32x4.extract_lane(bounds, 3))) continue;
      }
      const isDirect = isWhole && kind !== TRANSPARENT;
      sampleRun(isDirect ? row : colors, samples, fine, coarse, map, count, u, v);
      if (isDirect) continue;
      if (kind === TRANSPARENT) sampleRun(through, samples, fineThrough, coarseThrough, map, count, u, v);
      for (let x = 0; x < count; x += 4) {
        const below = row.get4(x);
        let over = colors.get4(x);
        if (kind === TRANSPARENT) over = addPixels(over, multiplyPixels(below, through.get4(x)));
        if (!isWhole) {
          const sideways = between(splat(u) + ramp(x) * splat(map.acrossU), map.left, map.right, map.pixelsU);
          const covered = sideways * between(splat(v) + ramp(x) * splat(map.acrossV), map.top, map.bottom, map.pixelsV);
          over = blend(below, over, weights(map.smooth > 0 ? covered : round4(covered)));
        }
        row.set4(x, over);
      }
    }
  }
}

export function opaqueOnBlack(band: Cover, mapping: Floats, fine: Texture, coarse: Texture): void {
  const map = changetype<Mapping>(mapping);
  move(band, ON_BLACK, map, fine, coarse, fine, coarse, boundsOf(map, changetype<Ints>(0), 0));
}

export function opaque(band: Band, mapping: Floats, fine: Texture, coarse: Texture): void {
  const map = changetype<Mapping>(mapping);
  move(band, OPAQUE, map, fine, coarse, fine, coarse, boundsOf(map, changetype<Ints>(0), 0));
}

export function transparent(
  band: Band,
  mapping: Floats,
  fine: Texture,
  coarse: Texture,
  fineThrough: Texture,
  coarseThrough: Texture,
  extents: Ints,
  bands: i32,
): void {
  const map = changetype<Mapping>(mapping);
  move(band, TRANSPARENT, map, fine, coarse, fineThrough, coarseThrough, boundsOf(map, extents, bands));
}

export function halveWidth(band: Cover, source: Texture): void {
  const last = splatInt(source.width - 1);
  for (let y = band.top; y < band.bottom; y++) {
    const line = source.row(y);
    for (let x = 0; x < band.width; x += 4) {
      const even = i32x4.min_s(rampInt(x) << 1, last);
      const odd = i32x4.min_s(i32x4.add(even, splatInt(1)), last);
      band.row(y).set4(x, i8x16.avgr_u(line.gather(even), line.gather(odd)));
    }
  }
}

export function halveHeight(band: Cover, source: Texture): void {
  for (let y = band.top; y < band.bottom; y++) {
    const upper = source.row(2 * y);
    const lower = source.row(min(2 * y + 1, source.height - 1));
    for (let x = 0; x < band.width; x += 4) band.row(y).set4(x, i8x16.avgr_u(upper.get4(x), lower.get4(x)));
  }
}
