// A patch is where a stroke crosses a band: some rows of some columns, each four pixels wide. It leans with a slanted
// stroke, by a whole number of pixels a row.
// In it, u runs along the stroke from its middle and v across it, both in units of its reach;
// with flat ends, u is in pixels.
import {
  abs4,
  Band,
  choose,
  clamp4,
  Floats,
  floor4,
  Ints,
  length2,
  max4,
  min4,
  round4,
  splat,
  splatInt,
  sqrt4,
  toInt,
} from "tapline/kernel";
import { ALONG_COLUMN, ALONG_ROW, END_CUT, endExtent, isCut, START_CUT } from "./joints.as";
import { drawnWidth, EDGE, extentOf, field, GLOW_CURVE, hasFlatEnds, hasHalo, reachOf, SPARK } from "./shapes.as";

// Four patches are stored together: these are the offsets of their fields.
export const U = 0;
export const V = 4;
export const U_PER_X = 8;
export const U_PER_Y = 12;
export const V_PER_X = 16;
export const V_PER_Y = 20;
export const LEVEL = 24;
export const COLOR = 28;
/** The address of its top left pixel. */
export const CORNER = 32;
/** rows | columns << 4, or 0 for an empty patch. */
export const SIZE = 36;
export const LEVEL_PER_U = 40;
/** The first column of pixels that it can light, and the last << 16. */
export const COLUMNS = 44;
export const SHARPNESS = 48;
/** NEAR_END, EXTREME, both or 0. */
export const TRAITS = 52;
/** The bytes from a row's first pixel to the next row's. */
export const STEP = 56;
/** Between cuts along columns, only the pixels nearer than KEPT_HALF to the middle one, KEPT_MIDDLE, are drawn. */
export const KEPT_MIDDLE = 60;
export const KEPT_HALF = 64;
/** Half the stroke's length. With flat ends it runs up to the last pixel centre that gets any light. */
export const HALF_LENGTH = 68;
export const FOUR_PATCHES = 72;

/** Some of the patch may lie beyond an end of its stroke. */
export const NEAR_END = 1;
/** Its light may be above 256 or below 0. */
export const EXTREME = 2;

/** A halo's light is 1 / (1 + 15 v²) less this, which makes it end at a v² of 14 / 15. */
export const HALO_FLOOR: f32 = 1 / <f32>15;
/** A segment's light goes on this many pixels past an end that is cut, which is beyond any of its patches. */
const PAST_CUT: f32 = 64;

/** Works out the patches of the four strokes at the start of `list`. */
export function preparePatches(
  band: Band,
  shape: i32,
  shadow: bool,
  textured: bool,
  records: Floats,
  list: Ints,
  out: Floats,
): void {
  const a = records.from(list[0] << 3);
  const b = records.from(list[1] << 3);
  const c = records.from(list[2] << 3);
  const d = records.from(list[3] << 3);
  const zero = splat(0);
  const half = splat(0.5);
  const one = splat(1);
  const toPixels = splat(<f32>band.height / 4);
  const middleX = (field(a, b, c, d, 0) + field(a, b, c, d, 2)) * toPixels + splat(<f32>(band.width - 1) / 2);
  const middleY = (field(a, b, c, d, 1) + field(a, b, c, d, 3)) * toPixels + splat(<f32>(band.height - 1) / 2);
  const halfX = (field(a, b, c, d, 2) - field(a, b, c, d, 0)) * toPixels;
  const exactY = (field(a, b, c, d, 3) - field(a, b, c, d, 1)) * toPixels;
  // A stroke is never taken as quite level, so that a point has a direction and every stroke a slope.
  const halfY = choose(abs4(exactY) < splat(1e-4), splat(1e-4), exactY);
  const halfLength = length2(halfX, halfY);
  const alongX = halfX / halfLength;
  const alongY = halfY / halfLength;
  const asked = field(a, b, c, d, 4) * splat(<f32>band.height / 1080);
  const width = drawnWidth(asked);
  // A halo's rim is too faint to need a shadow under it.
  const reach = reachOf(shape, width) * splat(shadow && hasHalo(shape) ? 0.6 : 1);

  const cuts = field(a, b, c, d, 5);
  const joins = shape === GLOW_CURVE;

  // The box around the stroke, by the centres of its outermost pixels.
  const extentX = extentOf(shape, alongX, alongY, halfLength, reach);
  const extentY = extentOf(shape, alongY, alongX, halfLength, reach);
  let boxTop = f32x4.ceil(middleY - extentY);
  let boxBottom = floor4(middleY + extentY);
  let boxLeft = f32x4.ceil(middleX - extentX);
  let boxRight = floor4(middleX + extentX);
  if (joins) {
    // Neighbours work their shared end out alike, to the last bit, so that they agree on who has each pixel.
    const x0 = field(a, b, c, d, 0) * (toPixels + toPixels) + splat(<f32>(band.width - 1) / 2);
    const x1 = field(a, b, c, d, 2) * (toPixels + toPixels) + splat(<f32>(band.width - 1) / 2);
    const startX = endExtent(cuts, START_CUT, ALONG_COLUMN, alongX, alongY, reach);
    const endX = endExtent(cuts, END_CUT, ALONG_COLUMN, alongX, alongY, reach);
    boxLeft = f32x4.ceil(choose(x1 > x0, x0 - startX, x1 - endX));
    boxRight = f32x4.ceil(choose(x1 > x0, x1 + endX, x0 + startX)) - one;
    const y0 = field(a, b, c, d, 1) * (toPixels + toPixels) + splat(<f32>(band.height - 1) / 2);
    const y1 = field(a, b, c, d, 3) * (toPixels + toPixels) + splat(<f32>(band.height - 1) / 2);
    const startY = endExtent(cuts, START_CUT, ALONG_ROW, alongY, alongX, reach);
    const endY = endExtent(cuts, END_CUT, ALONG_ROW, alongY, alongX, reach);
    boxTop = f32x4.ceil(choose(y1 > y0, y0 - startY, y1 - endY));
    boxBottom = f32x4.ceil(choose(y1 > y0, y1 + endY, y0 + startY)) - one;
  }

  const top = max4(boxTop, splat(<f32>band.top));
  const bottom = min4(boxBottom, splat(<f32>(band.bottom - 1)));
  const halfRows = (bottom - top) * half;
  const inverseY = one / alongY;
  const slope = alongX * inverseY;
  const crossing = middleX + (top + halfRows - middleY) * slope;
  const thickness = reach * abs4(inverseY);
  const spread = abs4(slope) * halfRows + thickness;
  const first = max4(max4(f32x4.ceil(crossing - spread), boxLeft), zero);
  const last = min4(min4(floor4(crossing + spread), boxRight), splat(<f32>(band.width - 1)));
  const shown = (first <= last) & (top <= bottom);
  const paddedWidth = splat(<f32>((band.width + 3) & ~3));
  let columns = floor4((last - first) * splat(0.25)) + one;
  let left = min4(first, paddedWidth - columns * splat(4));
  let lean = zero;
  if (shape !== SPARK) {
    const wanted = round4(slope);
    const travel = wanted * (bottom - top);
    const leaningSpread = abs4(slope - wanted) * halfRows + thickness;
    const leaningLeft = f32x4.ceil(crossing - travel * half - leaningSpread);
    const leaningColumns = floor4((crossing - travel * half + leaningSpread - leaningLeft) * splat(0.25)) + one;
    const leaningRight = leaningLeft + leaningColumns * splat(4);
    const inFrame = (leaningLeft + min4(travel, zero) >= zero) & (leaningRight + max4(travel, zero) <= paddedWidth);
    let leans = inFrame & (leaningColumns < columns) & (leaningColumns > zero);
    if (joins) leans = v128.andnot(leans, isCut(cuts, START_CUT, ALONG_COLUMN) | isCut(cuts, END_CUT, ALONG_COLUMN));
    lean = wanted & leans;
    left = choose(leans, leaningLeft, left);
    columns = choose(leans, leaningColumns, columns);
    out.set4(STEP, i32x4.add(splatInt(band.stride), toInt(lean) << 2));
    if (joins) {
      out.set4(KEPT_MIDDLE, (first + last) * half - left);
      out.set4(KEPT_HALF, choose(leans, splat(1e9), (last - first + one) * half));
    }
  }
  const offset = toInt((top - splat(<f32>band.top)) * splat(<f32>band.stride) + left * splat(4));
  out.set4(CORNER, i32x4.add(splatInt(changetype<i32>(band.row(band.top))), offset));
  out.set4(SIZE, toInt(bottom - top + one + columns * splat(16)) & shown);

  const thinning = min4(asked / width, one);
  const length = halfLength + halfLength;
  const fade = hasFlatEnds(shape) ? thinning : (thinning * (length + width * thinning)) / (length + width);
  const color = field(a, b, c, d, 5) & splatInt(0xffffff);
  const gain = textured ? fade * strongestChannel(color) : fade * splat(256);
  let brightest = splat(hasHalo(shape) ? 510 : 256);
  // Beside a slanted cut the light goes on rising for a little.
  if (joins) brightest = choose(i32x4.gt_s(cuts >>> START_CUT, zero), splat(504), brightest);
  const start = clamp4(field(a, b, c, d, 6) * gain, zero, brightest);
  const end = clamp4(field(a, b, c, d, 7) * gain, zero, brightest);
  const level = (start + end) * half;
  out.set4(COLOR, color);

  const x = left - middleX;
  const y = top - middleY;
  let along = x * alongX + y * alongY;
  const downAlong = shape === SPARK ? alongY : alongY + lean * alongX;
  const downAcross = shape === SPARK ? alongX : alongX - lean * alongY;
  const glows = hasHalo(shape) && !shadow;
  let perV = splat(glows ? sqrt<f32>(1 - HALO_FLOOR) : 1) / reach;
  let perU = hasFlatEnds(shape) ? one : perV;
  if (shape === SPARK) {
    // The light is (LEVEL − u² − v²)², so the level costs nothing for each pixel.
    const root = sqrt4(level);
    out.set4(LEVEL, root);
    perU = sqrt4(root) / (halfLength + reach);
    perV = sqrt4(root) * perV;
  } else {
    const levelPerU = (end - level) / (hasFlatEnds(shape) ? halfLength + half : halfLength * perU);
    const before = joins ? splat(PAST_CUT / 2) & isCut(cuts, START_CUT, ALONG_ROW | ALONG_COLUMN) : zero;
    const after = joins ? splat(PAST_CUT / 2) & isCut(cuts, END_CUT, ALONG_ROW | ALONG_COLUMN) : zero;
    const halfSpan = halfLength + before + after;
    along = along - (after - before);
    const boost = splat(glows ? 1 / (1 - HALO_FLOOR) : 1);
    out.set4(LEVEL, (level + levelPerU * (after - before)) * boost);
    out.set4(LEVEL_PER_U, levelPerU * boost);
    out.set4(HALF_LENGTH, hasFlatEnds(shape) ? halfSpan + half : halfSpan * perU);
    const inner = max4(one - splat(EDGE) * perV, zero);
    if (!hasHalo(shape)) out.set4(SHARPNESS, one / (one - inner * inner));
    const acrossPatch = (columns * splat(2) - half) * alongX;
    const downPatch = halfRows * downAlong;
    const nearEnd = abs4(along + acrossPatch + downPatch) + abs4(acrossPatch) + abs4(downPatch) > halfSpan - half;
    const extreme = (max4(start, end) > splat(240)) | (min4(start, end) < abs4(end - start));
    out.set4(TRAITS, (splatInt(NEAR_END) & nearEnd) | (splatInt(hasHalo(shape) ? EXTREME : 0) & extreme));
  }
  out.set4(U, along * perU);
  out.set4(V, (y * alongX - x * alongY) * perV);
  out.set4(U_PER_X, alongX * perU);
  out.set4(U_PER_Y, downAlong * perU);
  out.set4(V_PER_X, -alongY * perV);
  out.set4(V_PER_Y, downAcross * perV);
  // A pixel to spare on either side covers any that rounding lights.
  out.set4(COLUMNS, toInt(max4(first - one, zero)) | (toInt(min4(last + one, splat(<f32>(band.width - 1)))) << 16));
}

function strongestChannel(color: v128): v128 {
  return f32x4.convert_i32x4_s(i8x16.max_u(i8x16.max_u(color, color >>> 8), color >>> 16) & splatInt(255));
}
