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
import { Block, lane, pairOf } from "./block.as";
import { CLEAR, Mapping } from "./mapping.as";
import { readAhead } from "./read-ahead.as";
import { BLOCK_PIXELS, isQuickToSample, RUN, SAMPLING_PIXELS, sampleBlock } from "./sampling.as";

export { CLEAR, Mapping, MIRROR, REPEAT } from "./mapping.as";

const ON_BLACK = 0;
const OPAQUE = 1;
const TRANSPARENT = 2;
const NARROWEST = 16;

/** The share of each pixel that lies between two edges. `pixels` is how many of the frame's make one of the source's. */
function between(position: v128, low: f32, high: f32, pixels: f32): v128 {
  const inside = min4(position - splat(low), splat(high) - position) * splat(pixels) + splat(0.5);
  return saturate(min4(inside, splat((high - low) * pixels)));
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
  const colors = changetype<Ints>(samples.rest).from(SAMPLING_PIXELS);
  const through = colors.from(BLOCK_PIXELS);
  const block = changetype<Block>(through.from(BLOCK_PIXELS));
  const hasEdges = <i32>map.edges === CLEAR;
  const rim = splat(0.5) / f32x4(map.pixelsU, map.pixelsV, -map.pixelsU, -map.pixelsV);
  const covered = f32x4(map.left, map.top, map.right, map.bottom) + rim;
  // Little of an overlay is ever read.
  if (kind !== TRANSPARENT) readAhead(band, fine, map, changetype<Ints>(samples.rest));
  block.across = pairOf(map.acrossU, map.acrossV);
  block.down = pairOf(map.downU, map.downV);
  block.rows = band.bottom - band.top;
  for (let left = 0; left < band.width; left += block.count) {
    block.first = pairOf(map.firstU, map.firstV) + block.across * splat(<f32>left) + block.down * splat(<f32>band.top);
    // Edges are slow to draw, so a block that holds one is narrowed.
    for (let run = RUN; run >= NARROWEST; run >>= 1) {
      block.count = min(run, (band.width - left + 3) & ~3);
      if ((hasEdges && block.misses(bounds)) || !(map.smooth > 0) || isQuickToSample(block, samples, fine, map)) break;
    }
    const isWhole = !hasEdges || block.isWithin(covered);
    if (kind === ON_BLACK && !isWhole) blacken(band, left, block.count);
    if (hasEdges && block.misses(bounds)) continue;
    const isDirect = isWhole && kind !== TRANSPARENT;
    const out = isDirect ? band.row(band.top).from(left) : colors;
    sampleBlock(out, isDirect ? band.stride >> 2 : RUN, samples, fine, coarse, map, block);
    if (isDirect) continue;
    if (kind === TRANSPARENT) sampleBlock(through, RUN, samples, fineThrough, coarseThrough, map, block);
    layOver(band, left, kind === TRANSPARENT, isWhole, map, block, colors, through);
  }
}

function blacken(band: Band, left: i32, count: i32): void {
  for (let y = band.top; y < band.bottom; y++) {
    for (let x = left; x < left + count; x += 4) band.row(y).set4(x, splatInt(BLACK));
  }
}

/** Lays a sampled block over the band. One that is not whole fades at the picture's edges. */
function layOver(
  band: Band,
  left: i32,
  isTransparent: bool,
  isWhole: bool,
  map: Mapping,
  block: Block,
  colors: Ints,
  through: Ints,
): void {
  for (let line = 0; line < block.rows; line++) {
    const row = band.row(band.top + line).from(left);
    const start = block.first + block.down * splat(<f32>line);
    for (let x = 0; x < block.count; x += 4) {
      const below = row.get4(x);
      let over = colors.get4(line * RUN + x);
      if (isTransparent) over = addPixels(over, multiplyPixels(below, through.get4(line * RUN + x)));
      if (!isWhole) {
        const sideways = between(lane(start, 0) + ramp(x) * splat(map.acrossU), map.left, map.right, map.pixelsU);
        const share =
          sideways * between(lane(start, 1) + ramp(x) * splat(map.acrossV), map.top, map.bottom, map.pixelsV);
        over = blend(below, over, weights(map.smooth > 0 ? share : round4(share)));
      }
      row.set4(x, over);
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
