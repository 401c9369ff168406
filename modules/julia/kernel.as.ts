import {
  Color,
  Cover,
  choose,
  colorLoop,
  Floats,
  fract,
  Ints,
  log2,
  lookUpRow,
  ramp,
  Slice,
  splat,
  splatInt,
  Texture,
  toFloat,
} from "tapline/kernel";

// The smooth count of an orbit is n − log₂ log₂ |zₙ|², which is the same for every n once z is large. So escape need
// only be tested after each pass of four iterations, and a float's bits serve as both logarithms.

const SHADE_BITS = 7;
const ITERATIONS_A_PASS = 4;
/** The palette starts this many iterations below a count of zero. */
const LEAD = 4;
/** Bounds on |z|²: a pass takes the first to 2¹¹², and anything beyond the second had escaped before the pass. */
const ESCAPED: f32 = 128;
const STALE: f32 = 1e36;
/** Floats in the record of eight pixels still in orbit: x, x, y, y and their column. */
const ORBIT = 20;

export function fillPalette(
  _: Slice,
  palette: Ints,
  shades: i32,
  lapsAnIteration: f32,
  shift: f32,
  shadow: Color,
  body: Color,
  light: Color,
  accent: Color,
): void {
  for (let index = 0; index < shades; index += 4) {
    const rough = ramp(index) * splat(1 / <f32>(1 << SHADE_BITS)) - splat(<f32>LEAD);
    // A float's bits run straight between powers of two; this restores the logarithm's curve.
    const mantissa = fract(-rough);
    const count = rough + mantissa - log2(splat(1) + mantissa);
    const turns = (count + splat(1)) * splat(lapsAnIteration) + splat(shift);
    palette.set4(index, colorLoop(turns, shadow, body, light, accent));
  }
}

/** Byte offsets into the palette. The added one keeps them smooth and bounded for orbits that never escape. */
function shadeOf(squared: v128, base: v128): v128 {
  const logarithm = toFloat(i32x4.sub(squared + splat(1.001), splat(1)));
  return i32x4.sub(base, logarithm >>> (23 - SHADE_BITS)) << 2;
}

/** Takes eight pixels through a pass, shades them, and records them at `next`. Says whether any is still in orbit. */
function advance(
  x0: v128,
  x1: v128,
  y0: v128,
  y1: v128,
  cx: v128,
  cy: v128,
  base: v128,
  shades: Ints,
  next: Floats,
): bool {
  const ax0 = x0 * x0 - y0 * y0 + cx;
  const ay0 = (x0 + x0) * y0 + cy;
  const ax1 = x1 * x1 - y1 * y1 + cx;
  const ay1 = (x1 + x1) * y1 + cy;
  const bx0 = ax0 * ax0 - ay0 * ay0 + cx;
  const by0 = (ax0 + ax0) * ay0 + cy;
  const bx1 = ax1 * ax1 - ay1 * ay1 + cx;
  const by1 = (ax1 + ax1) * ay1 + cy;
  const dx0 = bx0 * bx0 - by0 * by0 + cx;
  const dy0 = (bx0 + bx0) * by0 + cy;
  const dx1 = bx1 * bx1 - by1 * by1 + cx;
  const dy1 = (bx1 + bx1) * by1 + cy;
  const ex0 = dx0 * dx0 - dy0 * dy0 + cx;
  const ey0 = (dx0 + dx0) * dy0 + cy;
  const ex1 = dx1 * dx1 - dy1 * dy1 + cx;
  const ey1 = (dx1 + dx1) * dy1 + cy;
  next.set4(0, ex0);
  next.set4(4, ex1);
  next.set4(8, ey0);
  next.set4(12, ey1);
  const squared0 = ex0 * ex0 + ey0 * ey0;
  const squared1 = ex1 * ex1 + ey1 * ey1;
  shades.set4(0, choose(squared0 < splat(STALE), shadeOf(squared0, base), shades.get4(0)));
  shades.set4(4, choose(squared1 < splat(STALE), shadeOf(squared1, base), shades.get4(4)));
  return v128.any_true((squared0 < splat(ESCAPED)) | (squared1 < splat(ESCAPED)));
}

export function julia(
  band: Cover,
  palette: Ints,
  passes: i32,
  constant: Floats,
  center: Floats,
  stepX: f32,
  stepY: f32,
  middleRow: f32,
): void {
  const width = band.width;
  const shades = changetype<Ints>(band.scratch);
  const orbits = band.scratch.from((width + 15) & ~15);
  const cx = constant.splat(0);
  const cy = constant.splat(1);
  for (let y = band.top; y < band.bottom; y++) {
    const down = <f32>y - middleRow;
    const rowX = splat(center[0] + down * stepY);
    const rowY = splat(center[1] - down * stepX);
    let across = ramp(0) - splat(<f32>(width - 1) / 2);
    let live = 0;
    for (let x = 0; x < width; x += 8) {
      const right = across + splat(4);
      orbits.set4(live, rowX + across * splat(stepX));
      orbits.set4(live + 4, rowX + right * splat(stepX));
      orbits.set4(live + 8, rowY + across * splat(stepY));
      orbits.set4(live + 12, rowY + right * splat(stepY));
      changetype<Ints>(orbits)[live + 16] = x;
      shades.set4(x, splatInt(0));
      shades.set4(x + 4, splatInt(0));
      across = right + splat(4);
      live += ORBIT;
    }
    for (let pass = 1; pass <= passes && live > 0; pass++) {
      const base = splatInt((pass * ITERATIONS_A_PASS + LEAD + 150) << SHADE_BITS);
      const end = changetype<usize>(orbits.from(live));
      let next = orbits;
      for (let at = orbits; changetype<usize>(at) < end; at = at.from(ORBIT)) {
        const x = changetype<Ints>(at)[16];
        changetype<Ints>(next)[16] = x;
        if (advance(at.get4(0), at.get4(4), at.get4(8), at.get4(12), cx, cy, base, shades.from(x), next))
          next = next.from(ORBIT);
      }
      live = <i32>(changetype<usize>(next) - changetype<usize>(orbits)) >> 2;
    }
    lookUpRow(band.row(y), shades, width, palette);
  }
}

/** The whole picture from its upper half: the rest is that half turned about the centre. */
export function unfold(band: Cover, half: Texture): void {
  const width = band.width;
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    if (y < half.height) {
      memory.copy(changetype<usize>(out), changetype<usize>(half.row(y)), width << 2);
      continue;
    }
    const source = half.row(band.height - 1 - y);
    let x = 0;
    for (; x + 4 <= width; x += 4) {
      const pixels = source.get4(width - 4 - x);
      out.set4(x, i32x4.shuffle(pixels, pixels, 3, 2, 1, 0));
    }
    for (; x < width; x++) out[x] = source[width - 1 - x];
  }
}
