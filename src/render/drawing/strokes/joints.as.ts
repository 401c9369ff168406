// A thin glowing curve is many short segments. Where two of them meet almost in a straight line, they are cut apart
// along a row or a column of pixels. Each pixel then belongs to one of them, and neither has to shade an end.
import { abs4, choose, Floats, length2, max4, min4, rampInt, splat, splatInt } from "tapline/kernel";
import { drawnWidth, field, GLOW_CURVE, reachOf } from "./shapes.as";

// How a segment's end is cut, where it is not square to the segment.
export const ALONG_ROW = 1;
export const ALONG_COLUMN = 2;
/** A record keeps the cuts of its start and its end in the spare byte of its colour, from these bits. */
export const START_CUT = 24;
export const END_CUT = 26;

/** The sine of the sharpest bend, and the widest reach in pixels, at which the step in such a cut cannot be seen. */
const SHARPEST_BEND: f32 = 0.09;
const WIDEST_REACH: f32 = 12;
/** A slanted cut extends this many reaches along an axis. Shorter segments would have their cuts cross. */
export const CUT_REACHES: f32 = 1.5;

/** The cuts between each of the four strokes from `index` and the stroke after it. */
export function cutsAfter(records: Floats, index: i32, count: i32, height: i32): v128 {
  const a = records.from(index << 3);
  const b = a.from(8);
  const c = a.from(16);
  const d = a.from(24);
  const e = a.from(32);
  const x = field(a, b, c, d, 2);
  const y = field(a, b, c, d, 3);
  const meet = f32x4.eq(x, field(b, c, d, e, 0)) & f32x4.eq(y, field(b, c, d, e, 1));
  const inX = x - field(a, b, c, d, 0);
  const inY = y - field(a, b, c, d, 1);
  const outX = field(b, c, d, e, 2) - x;
  const outY = field(b, c, d, e, 3) - y;
  const inLength = length2(inX, inY);
  const outLength = length2(outX, outY);
  const bend = abs4(inX * outY - inY * outX);
  const straight = (bend < inLength * outLength * splat(SHARPEST_BEND)) & (inX * outX + inY * outY > splat(0));
  const width = field(a, b, c, d, 4);
  const alike = abs4(field(b, c, d, e, 4) - width) < width * splat(0.1);
  // Finer lines are those of small pictures, whose segments are too short to gain from cuts.
  const wide = width * splat(<f32>height / 1080) >= splat(1);
  const lit = min4(field(a, b, c, d, 7), field(b, c, d, e, 6)) > splat(0);
  const reach = reachOf(GLOW_CURVE, drawnWidth(max4(width, field(b, c, d, e, 4)) * splat(<f32>height / 1080)));
  const thin =
    (reach < splat(WIDEST_REACH)) & (reach * splat((2 * CUT_REACHES) / <f32>height) < min4(inLength, outLength));
  const level = abs4(inX * outLength + outX * inLength) > abs4(inY * outLength + outY * inLength);
  const joined = meet & straight & alike & wide & lit & thin & i32x4.lt_s(rampInt(index + 1), splatInt(count));
  return choose(level, splatInt(ALONG_COLUMN), splatInt(ALONG_ROW)) & joined;
}

/** Writes the cuts into four records, from those after them and those after the four before. */
export function noteCuts(four: Floats, before: v128, after: v128): v128 {
  const cuts = (i32x4.shuffle(before, after, 3, 4, 5, 6) << START_CUT) | (after << END_CUT);
  const spare = changetype<usize>(four.from(5)) + 3;
  v128.store8_lane(spare, cuts, 3);
  v128.store8_lane(spare + 32, cuts, 7);
  v128.store8_lane(spare + 64, cuts, 11);
  v128.store8_lane(spare + 96, cuts, 15);
  return cuts;
}

/** The lanes whose `end`, START_CUT or END_CUT, has one of these kinds of cut. */
export function isCut(cuts: v128, end: i32, kinds: i32): v128 {
  return i32x4.gt_s(cuts & splatInt(kinds << end), splatInt(0));
}

/**
 * How far an end's light extends from its point along an axis, to which the segment's direction has these two components.
 * `bounding` is the kind of cut that this axis crosses.
 */
export function endExtent(cuts: v128, end: i32, bounding: i32, along: v128, across: v128, reach: v128): v128 {
  const square = abs4(along) * splat(0.5) + abs4(across) * reach;
  const slanted = choose(isCut(cuts, end, bounding ^ (ALONG_ROW | ALONG_COLUMN)), reach / abs4(across), square);
  return v128.andnot(slanted, isCut(cuts, end, bounding));
}
