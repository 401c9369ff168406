// A patch is a copy of the texels that one block shows, with what lies beyond the picture's edges filled in. Sampling
// it needs no checks, and copying waits for dozens of lines of memory at once where sampling would wait for each.
import { abs4, clamp4, first, floor4, Ints, max4, min4, ramp, splat, splatInt, Texture, toInt } from "tapline/kernel";
import { Block, lane } from "./block.as";
import { CLEAR, MIRROR } from "./mapping.as";

/** The most texels from one pixel to the next. */
export const LONGEST_STEP: f32 = 2.5;
/** Room for a tile's diagonal at that step. An odd number of lines of memory spreads the rows over the whole cache. */
const SIDE = 400;
const MOST_ROWS = 360;
export const PATCH_STRIDE = 4 * SIDE;
/** The bytes to the next texel and to the next row, in the halves of a lane. */
export const PATCH_STEPS = 4 | (PATCH_STRIDE << 16);
/** The texels in a line of memory. */
const LINE = 16;
/** How far from its place a sample reads, with room for rounding. */
const REACH: f32 = 1.125;

/** Positions in a pattern, as positions in its first copy. */
export function inPattern(position: v128, side: f32, edges: i32): v128 {
  if (edges === CLEAR) return position;
  if (edges !== MIRROR) return position - floor4((position + splat(0.002)) * splat(1 / side)) * splat(side);
  return abs4(position - floor4(position * splat(0.5 / side) + splat(0.5)) * splat(2 * side));
}

/** The texels that four in a row stand for. Without a pattern, the edge's texels continue outwards. */
function texelsAt(centres: v128, side: i32, edges: i32): v128 {
  return toInt(clamp4(floor4(inPattern(centres, <f32>side, edges)), splat(0), splat(<f32>(side - 1))));
}

/** How far u changes with v along one of a block's sides. A side that lies along a row counts as very nearly so. */
function slopeOf(step: v128): v128 {
  const v = first(lane(step, 1));
  return lane(step, 0) / splat(abs(v) > 1e-6 ? v : 1e-6);
}

/** For each row of a patch: the address of the level's row, 0, and the columns from, 1, and up to which, 2, it is needed. */
function rowList(patch: Ints, index: i32): Ints {
  return patch.from((SIDE + index) * MOST_ROWS);
}

/** Fills a patch for a block, which it then moves from the level's texels to the patch's. */
export function fillPatch(patch: Ints, level: Texture, edges: i32, block: Block): void {
  const bounds = block.bounds;
  const corner = floor4(floor4(bounds - splat(REACH)) * f32x4(1 / <f32>LINE, 1, 0, 0)) * f32x4(<f32>LINE, 1, 0, 0);
  const origin = f32x4.shuffle(corner, corner, 0, 1, 0, 1);
  const size = splat(REACH + 0.5) - bounds - origin;
  const width = clamp4(f32x4.shuffle(size, size, 2, 2, 2, 2), splat(0), splat(<f32>(SIDE - LINE)));
  const rows = min(<i32>f32x4.extract_lane(size, 3), MOST_ROWS);
  block.first = block.first - origin;
  listRows(patch, level, edges, block, origin, width, rows);
  copyRows(patch, level, edges, <i32>first(origin), <i32>first(width) + 1, rows);
}

/** The block is a parallelogram. Each pair of its sides limits a row of texels to a span about a line through its middle. */
function listRows(patch: Ints, level: Texture, edges: i32, block: Block, origin: v128, width: v128, rows: i32): void {
  const sources = rowList(patch, 0);
  const starts = rowList(patch, 1);
  const ends = rowList(patch, 2);
  const along = block.across * splat(<f32>(block.count - 1) / 2);
  const below = block.down * splat(<f32>(block.rows - 1) / 2);
  const middle = block.first + along + below;
  const alongSlope = slopeOf(block.across);
  const belowSlope = slopeOf(block.down);
  const alongReach = abs4(lane(below, 0) - lane(below, 1) * alongSlope) + (abs4(alongSlope) + splat(1)) * splat(REACH);
  const belowReach = abs4(lane(along, 0) - lane(along, 1) * belowSlope) + (abs4(belowSlope) + splat(1)) * splat(REACH);
  for (let row = 0; row < rows; row += 4) {
    const vs = ramp(row) + splat(0.5);
    const alongU = (vs - lane(middle, 1)) * alongSlope + lane(middle, 0);
    const belowU = (vs - lane(middle, 1)) * belowSlope + lane(middle, 0);
    const lines = texelsAt(vs + lane(origin, 1), level.height, edges);
    sources.set4(row, i32x4.add(i32x4.mul(lines, splatInt(level.stride)), splatInt(<i32>level.pixels)));
    starts.set4(row, toInt(clamp4(max4(alongU - alongReach, belowU - belowReach), splat(0), width)) & splatInt(-LINE));
    ends.set4(row, toInt(clamp4(min4(alongU + alongReach, belowU + belowReach), splat(0), width)));
  }
}

/** `left` is the level's column at which the patch begins, and `count` its width. */
function copyRows(patch: Ints, level: Texture, edges: i32, left: i32, count: i32, rows: i32): void {
  const sources = rowList(patch, 0);
  const starts = rowList(patch, 1);
  const ends = rowList(patch, 2);
  // The whole lines that lie in the level are copied as they are.
  const insideFrom = -left;
  const insideTo = (level.width & -LINE) - left;
  for (let row = 0; row < rows; row++) {
    const start = max(starts[row], insideFrom) << 2;
    const line = changetype<usize>(patch) + row * PATCH_STRIDE;
    let from = <usize>(sources[row] + (left << 2) + start);
    for (let to = <i32>line + start, end = <i32>line + (min(ends[row], insideTo) << 2); to < end; to += 4 * LINE) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
      v128.store(to, v128.load(from, 32), 32);
      v128.store(to, v128.load(from, 48), 48);
      from += 4 * LINE;
    }
  }
  if (insideFrom <= 0 && count <= insideTo) return;
  const columns = rowList(patch, 3);
  for (let x = 0; x < count; x += 4) {
    columns.set4(x, texelsAt(ramp(x) + splat(<f32>left + 0.5), level.width, edges));
  }
  for (let row = 0; row < rows; row++) {
    const source = changetype<Ints>(sources[row]);
    const line = patch.from(row * SIDE);
    gatherRun(line, source, columns, starts[row], min(ends[row], insideFrom));
    gatherRun(line, source, columns, max(starts[row], insideTo), ends[row]);
  }
}

function gatherRun(line: Ints, source: Ints, columns: Ints, from: i32, to: i32): void {
  for (let x = from; x < to; x += 4) line.set4(x, source.gather(columns.get4(x)));
}
