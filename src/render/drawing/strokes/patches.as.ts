// A patch is the rectangle in which a stroke crosses a band: some rows of some columns, each four pixels wide.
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
  splat,
  splatInt,
  sqrt4,
  toInt,
} from "tapline/kernel";
import { drawnWidth, EDGE, extentOf, field, hasFlatEnds, hasHalo, reachOf, SPARK } from "./shapes.as";

// Four patches are stored together: these are the offsets of their fields.
export const U = 0;
export const V = 4;
export const U_PER_X = 8;
export const U_PER_Y = 12;
export const V_PER_X = 16;
export const V_PER_Y = 20;
export const LEVEL = 24;
export const COLOR = 28;
/** left | (top − band.top) << 16 */
export const CORNER = 32;
/** rows | columns << 4, or 0 for an empty patch. */
export const SIZE = 36;
export const LEVEL_PER_U = 40;
/** Half the stroke's length. With flat ends it runs up to the last pixel centre that gets any light. */
export const HALF_LENGTH = 44;
export const SHARPNESS = 48;
export const NEAR_END = 52;
export const FOUR_PATCHES = 56;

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

  const extentY = extentOf(shape, alongY, alongX, halfLength, reach);
  const top = max4(f32x4.ceil(middleY - extentY), splat(<f32>band.top));
  const bottom = min4(floor4(middleY + extentY), splat(<f32>(band.bottom - 1)));
  const extentX = extentOf(shape, alongX, alongY, halfLength, reach);
  const crossing = (((top + bottom) * half - middleY) * alongX) / alongY;
  const spread = (abs4(alongX) * (bottom - top) * half + reach) / abs4(alongY);
  const first = max4(f32x4.ceil(middleX + max4(crossing - spread, -extentX)), zero);
  const last = min4(floor4(middleX + min4(crossing + spread, extentX)), splat(<f32>(band.width - 1)));
  const columns = floor4((last - first) * splat(0.25)) + one;
  const left = min4(first, splat(<f32>((band.width + 3) & ~3)) - columns * splat(4));
  out.set4(CORNER, toInt(left) | (toInt(top - splat(<f32>band.top)) << 16));
  out.set4(SIZE, toInt(bottom - top + one + columns * splat(16)) & (first <= last) & (top <= bottom));

  const thinning = min4(asked / width, one);
  const length = halfLength + halfLength;
  const fade = hasFlatEnds(shape) ? thinning : (thinning * (length + width * thinning)) / (length + width);
  const color = field(a, b, c, d, 5) & splatInt(0xffffff);
  const gain = textured ? fade * strongestChannel(color) : fade * splat(256);
  const brightest = splat(hasHalo(shape) ? 510 : 256);
  const start = clamp4(field(a, b, c, d, 6) * gain, zero, brightest);
  const end = clamp4(field(a, b, c, d, 7) * gain, zero, brightest);
  const level = (start + end) * half;
  out.set4(COLOR, color);

  const x = left - middleX;
  const y = top - middleY;
  const along = x * alongX + y * alongY;
  let perV = one / reach;
  let perU = hasFlatEnds(shape) ? one : perV;
  if (shape === SPARK) {
    // The light is (LEVEL − u² − v²)², so the level costs nothing for each pixel.
    const root = sqrt4(level);
    out.set4(LEVEL, root);
    perU = sqrt4(root) / (halfLength + reach);
    perV = sqrt4(root) * perV;
  } else {
    const inner = max4(one - splat(EDGE) * perV, zero);
    const toEnd = hasFlatEnds(shape) ? halfLength + half : halfLength * perU;
    const acrossPatch = (columns * splat(2) - half) * alongX;
    const downPatch = (bottom - top) * half * alongY;
    out.set4(LEVEL, level);
    out.set4(LEVEL_PER_U, (end - level) / toEnd);
    out.set4(HALF_LENGTH, toEnd);
    out.set4(SHARPNESS, one / (one - inner * inner));
    out.set4(NEAR_END, abs4(along + acrossPatch + downPatch) + abs4(acrossPatch) + abs4(downPatch) > halfLength - half);
  }
  out.set4(U, along * perU);
  out.set4(V, (y * alongX - x * alongY) * perV);
  out.set4(U_PER_X, alongX * perU);
  out.set4(U_PER_Y, alongY * perU);
  out.set4(V_PER_X, -alongY * perV);
  out.set4(V_PER_Y, alongX * perV);
}

function strongestChannel(color: v128): v128 {
  return f32x4.convert_i32x4_s(i8x16.max_u(i8x16.max_u(color, color >>> 8), color >>> 16) & splatInt(255));
}
