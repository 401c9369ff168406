import {
  BLACK,
  blend,
  Color,
  Cover,
  clamp4,
  Floats,
  floor4,
  Ints,
  length2,
  max4,
  min4,
  mix,
  multiplyPixels,
  Paint,
  packLevels,
  pairsAt,
  Rows,
  ramp,
  splat,
  splatInt,
  Texture,
  toFloat,
  toInt,
} from "tapline/kernel";
import { rowOf, SIDE, STRIDE } from "./field.as";

const STEEPNESS: f32 = 3.2;
/** The farthest that refraction moves a pixel, in frame heights. */
const REFRACTION: f32 = 0.06;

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

/** Turns the numbers of cells into positions from −1 to 1 across the field. */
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

/** For every four pixels of a picture narrower than the field: the offsets of the cells to their left, then their fractions. */
function planColumns(plan: Floats, width: i32): void {
  for (let x = 0; x < width; x += 4) {
    const place = min4((ramp(x) + splat(0.5)) * splat(<f32>SIDE / <f32>width) - splat(0.5), splat(<f32>SIDE - 1.001));
    plan.set4(2 * x, toInt(floor4(place)) << 2);
    plan.set4(2 * x + 4, place - floor4(place));
  }
}

/** Four planned pixels of a line of cells. */
function sampleLine(line: Floats, four: Floats): v128 {
  const start = changetype<usize>(line);
  const cells = changetype<Ints>(four);
  const ab = pairsAt(start + cells[0], start + cells[1]);
  const cd = pairsAt(start + cells[2], start + cells[3]);
  return mix(f32x4.shuffle(ab, cd, 0, 2, 4, 6), f32x4.shuffle(ab, cd, 1, 3, 5, 7), four.get4(4));
}

/** Writes how much of each lamp four cells mirror: their slopes point them to a part of the sky. */
function mirror(out: Floats, viewX: v128, viewY: v128, dx: v128, dy: v128, lightX: f32, lightY: f32): void {
  const gentle = softening(dx, dy);
  const skyX = viewX + dx * gentle;
  const skyY = viewY + dy * gentle;
  out.set4(0, halo(skyX - splat(lightX), skyY - splat(lightY), 0.25));
  out.set4(4, halo(skyX + splat(lightX), skyY + splat(lightY), 0.45));
}

/** The band is at most as large as the field. */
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
  const width = band.width;
  const tilt = splat(relief * STEEPNESS);
  const step = splat(8 / <f32>width);
  const lights = band.scratch;
  const plan = lights.from(2 * STRIDE);
  const slopesX = plan.from(2 * STRIDE);
  const slopesY = slopesX.from(STRIDE);
  if (width < SIDE) planColumns(plan, width);
  for (let y = band.top; y < band.bottom; y++) {
    const line = lineOf(band, y);
    const row = rowOf(heights, line - 1);
    const viewY = placeOf(splat(<f32>line));
    let viewX = placeOf((ramp(0) + splat(0.5)) * splat(<f32>SIDE / <f32>width) - splat(0.5));
    if (width === SIDE) {
      for (let x = 0; x < SIDE; x += 4, viewX = viewX + step) {
        mirror(
          lights.from(2 * x),
          viewX,
          viewY,
          slopeX(row.from(x)) * tilt,
          slopeY(row.from(x)) * tilt,
          lightX,
          lightY,
        );
      }
    } else {
      for (let x = 0; x < SIDE; x += 4) {
        slopesX.set4(x, slopeX(row.from(x)) * tilt);
        slopesY.set4(x, slopeY(row.from(x)) * tilt);
      }
      for (let x = 0; x < width; x += 4, viewX = viewX + step) {
        const four = plan.from(2 * x);
        mirror(lights.from(2 * x), viewX, viewY, sampleLine(slopesX, four), sampleLine(slopesY, four), lightX, lightY);
      }
    }
    const out = band.row(y);
    for (let x = 0; x < width; x += 4) {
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
  return blend(multiplyPixels(pixels, brightness), lamp, glint) | splatInt(BLACK);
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
