import {
  addPixels,
  BAND_ROWS,
  BLACK,
  blend,
  Floats,
  Ints,
  min4,
  multiplyPixels,
  ramp,
  round4,
  saturate,
  splat,
  splatInt,
  Texture,
  weights,
} from "tapline/kernel";
import { BLOCK_PIXELS, BLOCK_WORDS, Block, lane, pairOf } from "./block.as";
import { CLEAR, Mapping } from "./mapping.as";
import { Sampler } from "./sampling.as";

const MOVER_WORDS = 32;
/** Fading at an edge is slow, so a block that holds one is laid down in parts of this width and a band's height. */
const PART_WIDTH = 16;

/** Draws a picture where a mapping puts it. It lies at the start of the scratch memory. */
@unmanaged
export class Mover {
  /** The rectangle of the source outside which there is nothing to draw, as left, top, right and bottom. */
  bounds: v128;
  /** The rectangle within which the picture covers whole pixels. */
  covered: v128;
  target: Texture;
  map: Mapping;
  fine: Texture;
  coarse: Texture;
  /** The two levels of what an overlay lets through. */
  fineThrough: Texture;
  coarseThrough: Texture;
  isTransparent: bool;
  /** Whether the target holds garbage, where black is meant. */
  isOnBlack: bool;

  /** The whole target, 0, the block that is being drawn, 1, and a part of that, 2. */
  @inline block(depth: i32): Block {
    return changetype<Block>(changetype<Ints>(this).from(MOVER_WORDS + depth * BLOCK_WORDS));
  }

  /** A sampled block, and what it lets through. */
  @inline get colors(): Ints {
    return changetype<Ints>(this.block(3));
  }

  @inline get through(): Ints {
    return this.colors.from(BLOCK_PIXELS);
  }

  @inline get sampler(): Sampler {
    return changetype<Sampler>(this.through.from(BLOCK_PIXELS));
  }

  /** Draws a block, as far as it lies in the target. It is not inlined, so all the kernels share its code. */
  draw(left: i32, top: i32, count: i32, rows: i32): void {
    drawBlock(this, left, top, count, rows);
  }
}

/** A mover of an opaque picture. */
export function moverIn(
  scratch: Floats,
  target: Texture,
  isOnBlack: bool,
  map: Mapping,
  fine: Texture,
  coarse: Texture,
): Mover {
  const mover = changetype<Mover>(scratch);
  const edges = f32x4(map.left, map.top, map.right, map.bottom);
  mover.bounds = edges + marginOf(map);
  mover.covered = edges + splat(0.5) / f32x4(map.pixelsU, map.pixelsV, -map.pixelsU, -map.pixelsV);
  mover.target = target;
  mover.map = map;
  mover.fine = fine;
  mover.coarse = coarse;
  mover.isTransparent = false;
  mover.isOnBlack = isOnBlack;
  const whole = mover.block(0);
  whole.first = pairOf(map.firstU, map.firstV);
  whole.across = pairOf(map.acrossU, map.acrossV);
  whole.down = pairOf(map.downU, map.downV);
  whole.count = target.stride >> 2;
  whole.rows = target.height;
  mover.sampler.start();
  return mover;
}

/** Makes a mover's picture an overlay, which has pixels only within the `extents` of its bands. */
export function seeThrough(mover: Mover, fine: Texture, coarse: Texture, extents: Ints, bands: i32): void {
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
  mover.bounds = f32x4(<f32>left, <f32>top, <f32>right, <f32>bottom) + marginOf(mover.map);
  mover.fineThrough = fine;
  mover.coarseThrough = coarse;
  mover.isTransparent = true;
}

/** How far sampling spreads a rectangle of the source. */
function marginOf(map: Mapping): v128 {
  const reachU = <f32>2 / map.coarseU + <f32>1 / map.pixelsU;
  const reachV = <f32>2 / map.coarseV + <f32>1 / map.pixelsV;
  return f32x4(-reachU, -reachV, reachU, reachV);
}

function drawBlock(mover: Mover, left: i32, top: i32, count: i32, rows: i32): void {
  const map = mover.map;
  const block = mover.block(1);
  block.cutFrom(mover.block(0), left, top, count, rows);
  const corner = mover.target.row(top).from(left);
  const pitch = mover.target.stride >> 2;
  const hasEdges = <i32>map.edges === CLEAR;
  const isWhole = !hasEdges || block.isWithin(mover.covered);
  if (hasEdges && block.misses(mover.bounds)) {
    if (mover.isOnBlack) blacken(corner, pitch, block);
    return;
  }
  // Where nothing below shows, the samples go straight into the target.
  const isDirect = mover.isOnBlack || (isWhole && !mover.isTransparent);
  const colors = isDirect ? corner : mover.colors;
  const colorsPitch = isDirect ? pitch : count;
  mover.sampler.sample(colors, colorsPitch, mover.fine, mover.coarse, map, block);
  if (mover.isTransparent)
    mover.sampler.sample(mover.through, count, mover.fineThrough, mover.coarseThrough, map, block);
  else if (isWhole) return;
  const part = mover.block(2);
  for (let y = 0; y < block.rows; y += BAND_ROWS) {
    for (let x = 0; x < block.count; x += part.count) {
      part.cutFrom(block, x, y, isWhole ? count : PART_WIDTH, BAND_ROWS);
      const fades = !isWhole && !part.isWithin(mover.covered);
      if (fades && part.misses(mover.bounds)) {
        if (isDirect) blacken(corner.from(y * pitch + x), pitch, part);
      } else if (fades || !isDirect) {
        layOver(mover, part, fades, corner.from(y * pitch + x), colors, y * colorsPitch + x, colorsPitch);
      }
    }
  }
}

function blacken(corner: Ints, pitch: i32, block: Block): void {
  for (let line = 0; line < block.rows; line++) {
    for (let x = 0; x < block.count; x += 4) corner.set4(line * pitch + x, splatInt(BLACK));
  }
}

/** The share of each pixel that lies between two edges. `pixels` is how many of the frame's make one of the source's. */
function between(position: v128, low: f32, high: f32, pixels: f32): v128 {
  const inside = min4(position - splat(low), splat(high) - position) * splat(pixels) + splat(0.5);
  return saturate(min4(inside, splat((high - low) * pixels)));
}

/** Lays a part of the sampled block over the target. In the samples it starts at `start`, and its rows are `pitch` apart. */
function layOver(mover: Mover, part: Block, fades: bool, corner: Ints, samples: Ints, start: i32, pitch: i32): void {
  const map = mover.map;
  const isTransparent = mover.isTransparent;
  const isOnBlack = mover.isOnBlack;
  const count = part.count;
  for (let line = 0; line < part.rows; line++) {
    const row = corner.from(line * (mover.target.stride >> 2));
    const colors = samples.from(start + line * pitch);
    const through = mover.through.from(start + line * pitch);
    const place = part.first + part.down * splat(<f32>line);
    for (let x = 0; x < count; x += 4) {
      const below = isOnBlack ? splatInt(BLACK) : row.get4(x);
      let over = colors.get4(x);
      if (isTransparent) over = addPixels(over, multiplyPixels(below, through.get4(x)));
      if (fades) {
        const sideways = between(lane(place, 0) + ramp(x) * splat(map.acrossU), map.left, map.right, map.pixelsU);
        const share =
          sideways * between(lane(place, 1) + ramp(x) * splat(map.acrossV), map.top, map.bottom, map.pixelsV);
        over = blend(below, over, weights(map.smooth > 0 ? share : round4(share)));
      }
      row.set4(x, over);
    }
  }
}
