import {
  blend,
  Color,
  Cover,
  clamp4,
  cosTurns,
  Floats,
  hash,
  length2,
  max4,
  min4,
  multiplyPixels,
  Paint,
  packLevels,
  Rows,
  ramp,
  Slice,
  splat,
  splatInt,
  Texture,
  toFloat,
  toInt,
  unit,
} from "tapline/kernel";

const SIDE = 512;
/** A field has a border of zeros, off which ripples bounce. */
const STRIDE = SIDE + 16;
const DROP_REACH = 14;
const STEEPNESS: f32 = 3.2;
/** The farthest that refraction moves a pixel, in frame heights. */
const REFRACTION: f32 = 0.06;

function rowOf(field: Floats, y: i32): Floats {
  return field.from((y + 1) * STRIDE + 4);
}

/** Most drops are faint and a few are heavy, so single rings stand out however hard it rains. */
export function rain(_: Slice, now: Floats, before: Floats, drops: i32, seed: u32): void {
  for (let drop = 0; drop < drops; drop++) {
    const bits = hash(seed + drop);
    const left = <i32>((bits & 0xffff) % (SIDE - 2 * DROP_REACH + 1));
    const top = <i32>((bits >>> 16) % (SIDE - 2 * DROP_REACH + 1));
    const rank: f32 = 1 + 50 * unit(hash(bits));
    const depth = splat(0.045 + 5 / (rank * rank));
    const perCell = splat((0.9 + 0.3 * unit(hash(~bits))) / <f32>(DROP_REACH - 1));
    for (let y = 0; y < 2 * DROP_REACH; y++) {
      const current = rowOf(now, top + y).from(left);
      const previous = rowOf(before, top + y).from(left);
      for (let x = 0; x < 2 * DROP_REACH; x += 4) {
        const r = length2(ramp(x - DROP_REACH) + splat(0.5), splat(<f32>(y - DROP_REACH) + 0.5)) * perCell;
        const window = max4(splat(1) - r * r, splat(0));
        const dent = cosTurns(r * splat(1.3)) * window * window * window * depth;
        current.set4(x, current.get4(x) - dent);
        previous.set4(x, previous.get4(x) - dent);
      }
    }
  }
}

/** One step of the wave equation at half a cell a step, written over the field before. */
export function spread(slice: Slice, now: Floats, before: Floats, kept: f32): void {
  const keep = splat(kept);
  const quarter = splat(0.25);
  // Adding and taking this away rounds dying ripples to zero before they become slow denormal numbers.
  const flush = splat(1 / <f32>1024);
  for (let y = slice.from; y < slice.to; y++) {
    const row = rowOf(now, y);
    const out = rowOf(before, y);
    for (let x = 0; x < SIDE; x += 4) {
      const at = row.from(x - STRIDE);
      const around = at.get4(0) + at.get4(2 * STRIDE) + (at.get4(STRIDE - 1) + at.get4(STRIDE + 1));
      out.set4(x, (around * quarter + (at.get4(STRIDE) - out.get4(x))) * keep + flush - flush);
    }
  }
}

/** The field's row for a row of the grid, which has fewer where the frame has no room for them all. */
function lineOf(band: Cover, y: i32): i32 {
  return ((2 * y + 1) * SIDE) / (2 * band.height);
}

function slopeX(above: Floats): v128 {
  return above.get4(STRIDE + 1) - above.get4(STRIDE - 1);
}

function slopeY(above: Floats): v128 {
  return above.get4(2 * STRIDE) - above.get4(0);
}

/** Keeps a slope below 1, so that a fresh drop is not a blot. */
function softening(dx: v128, dy: v128): v128 {
  return splat(1) / (splat(1) + length2(dx, dy));
}

/** From −1 to 1 across the field. */
function placeOf(cells: v128): v128 {
  return cells * splat(2 / <f32>SIDE) - splat(1);
}

/** A lamp's halo, 1 at its centre. */
function halo(x: v128, y: v128, size: f32): v128 {
  return splat(size) / (x * x + y * y + splat(size));
}

function channel(color: Color, index: i32): v128 {
  return splat(<f32>((color >>> (8 * index)) & 255));
}

/** Each cell mirrors the part of the sky that its slope points it to. */
export function water(
  band: Cover,
  heights: Floats,
  relief: f32,
  lightX: f32,
  lightY: f32,
  deep: Color,
  lamp: Color,
  accent: Color,
): void {
  const tilt = splat(relief * STEEPNESS);
  const lights = band.scratch;
  for (let y = band.top; y < band.bottom; y++) {
    const line = lineOf(band, y);
    const row = rowOf(heights, line - 1);
    const viewY = placeOf(splat(<f32>line));
    let viewX = placeOf(ramp(0));
    for (let x = 0; x < SIDE; x += 4, viewX = viewX + splat(8 / <f32>SIDE)) {
      const dx = slopeX(row.from(x)) * tilt;
      const dy = slopeY(row.from(x)) * tilt;
      const gentle = softening(dx, dy);
      const skyX = viewX + dx * gentle;
      const skyY = viewY + dy * gentle;
      lights.set4(2 * x, halo(skyX - splat(lightX), skyY - splat(lightY), 0.25));
      lights.set4(2 * x + 4, halo(skyX + splat(lightX), skyY + splat(lightY), 0.45));
    }
    const out = band.row(y);
    for (let x = 0; x < SIDE; x += 4) {
      const wide = lights.get4(2 * x);
      const other = lights.get4(2 * x + 4);
      const core = wide * wide * splat(1.25);
      const body = other + core * core * splat(0.5) + splat(0.22);
      const glow = other * other * splat(0.6);
      out.set4(
        x,
        packLevels(
          channel(deep, 0) * body + channel(lamp, 0) * core + channel(accent, 0) * glow,
          channel(deep, 1) * body + channel(lamp, 1) * core + channel(accent, 1) * glow,
          channel(deep, 2) * body + channel(lamp, 2) * core + channel(accent, 2) * glow,
        ),
      );
    }
  }
}

/** What the water does to a picture, as four bytes: the shift in x and in y from 128, brightness, and glint. */
export function optics(
  band: Cover,
  heights: Floats,
  relief: f32,
  lightX: f32,
  lightY: f32,
  calm: f32,
  contrast: f32,
): void {
  const tilt = splat(relief * STEEPNESS);
  for (let y = band.top; y < band.bottom; y++) {
    const row = rowOf(heights, lineOf(band, y) - 1);
    const out = band.row(y);
    for (let x = 0; x < SIDE; x += 4) {
      const gentle = softening(slopeX(row.from(x)) * tilt, slopeY(row.from(x)) * tilt) * tilt;
      const dx = slopeX(row.from(x)) * gentle;
      const dy = slopeY(row.from(x)) * gentle;
      const facing = clamp4(dx * splat(-lightX) + dy * splat(-lightY), splat(-1), splat(1));
      const shine = max4(facing, splat(0));
      const glint = toInt(min4(shine * shine * splat(520), splat(220)));
      const pixels = packLevels(
        dx * splat(127) + splat(128),
        dy * splat(127) + splat(128),
        splat(calm) + facing * splat(contrast),
      );
      out.set4(x, (pixels & splatInt(0xffffff)) | (glint << 24));
    }
  }
}

function lit(pixels: v128, optics: v128, lamp: v128): v128 {
  const brightness = i8x16.swizzle(optics, i8x16(2, 2, 2, 2, 6, 6, 6, 6, 10, 10, 10, 10, 14, 14, 14, 14));
  const glint = i8x16.swizzle(optics, i8x16(3, -1, 3, -1, 7, -1, 7, -1, 11, -1, 11, -1, 15, -1, 15, -1));
  return blend(multiplyPixels(pixels, brightness), lamp, glint) | splatInt(0xff000000);
}

export function mask(band: Cover, below: Rows, optics: Rows, lamp: Paint): void {
  const width = band.width;
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const under = below.row(y);
    const water = optics.row(y);
    const ink = lamp.row(y);
    for (let x = 0; x < width; x += 4) out.set4(x, lit(under.get4(x), water.get4(x), ink.get4(x)));
  }
}

export function refract(band: Cover, below: Texture, optics: Rows, lamp: Paint): void {
  const width = band.width;
  const reach = splat((REFRACTION * <f32>band.height) / 128);
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const water = optics.row(y);
    const ink = lamp.row(y);
    for (let x = 0; x < width; x += 4) {
      const dx = toFloat(water.get4(x) & splatInt(255)) - splat(128);
      const dy = toFloat((water.get4(x) >>> 8) & splatInt(255)) - splat(128);
      out.set4(x, below.sample(ramp(x) + dx * reach, splat(<f32>y) + dy * reach));
    }
    for (let x = 0; x < width; x += 4) out.set4(x, lit(out.get4(x), water.get4(x), ink.get4(x)));
  }
}
