import {
  abs4,
  addPixels,
  Color,
  Cover,
  dither,
  Floats,
  Ints,
  max4,
  min4,
  mix,
  packLevels,
  ramp,
  saturate,
  splat,
  splatInt,
  sqrt4,
} from "tapline/kernel";

/** A row of colours holds four reds, four greens and four blues in turn: the balls', weighted by their fields. */
const CHANNELS = 3;
/** The steepest slope of a ball's field, at a reach of 1. */
const STEEPEST: f32 = 1.72;

@unmanaged
export class Ball {
  x: f32;
  y: f32;
  /** The distance at which its field ends. */
  reach: f32;
  red: f32;
  green: f32;
  blue: f32;
}

function ballAt(balls: Floats, index: i32): Ball {
  return changetype<Ball>(changetype<usize>(balls) + index * offsetof<Ball>());
}

/** Adds a ball's field, (1 − d² / reach²)³, over the part of a row that it reaches; and its colour where `colored`. */
function addBall(fields: Floats, colors: Floats, colored: bool, band: Cover, y: i32, ball: Ball): void {
  const dy = (band.viewY(y) - ball.y) / ball.reach;
  const room: f32 = 1 - dy * dy;
  if (room <= 0) return;
  const middle = (ball.x - band.firstX) / band.pixel;
  const step = band.pixel / ball.reach;
  const half = sqrt(room) / step;
  const left = <i32>max<f32>(middle - half, 0) & ~3;
  const right = <i32>min<f32>(middle + half + 1, <f32>(band.width + 1));
  const r = splat(ball.red);
  const g = splat(ball.green);
  const b = splat(ball.blue);
  let dx = (ramp(left) - splat(middle)) * splat(step);
  for (let x = left; x < right; x += 4) {
    const rest = max4(splat(room) - dx * dx, splat(0));
    const field = rest * rest * rest;
    fields.set4(x, fields.get4(x) + field);
    if (colored) {
      const at = colors.from(CHANNELS * x);
      at.set4(0, at.get4(0) + field * r);
      at.set4(4, at.get4(4) + field * g);
      at.set4(8, at.get4(8) + field * b);
    }
    dx = dx + splat(4 * step);
  }
}

function sumRow(fields: Floats, colors: Floats, colored: bool, band: Cover, y: i32, balls: Floats, count: i32): void {
  const width = band.width;
  for (let x = 0; x <= width; x += 4) {
    fields.set4(x, splat(0));
    if (!colored) continue;
    const at = colors.from(CHANNELS * x);
    at.set4(0, splat(0));
    at.set4(4, splat(0));
    at.set4(8, splat(0));
  }
  for (let ball = 0; ball < count; ball++) addBall(fields, colors, colored, band, y, ballAt(balls, ball));
}

/** Four pixels: the balls' own colours at a gain, over the background, with some white. */
function tinted(at: Floats, gain: v128, white: v128, background: v128): v128 {
  const light = packLevels(at.get4(0) * gain + white, at.get4(4) * gain + white, at.get4(8) * gain + white);
  return addPixels(light, background);
}

/** The gain of the light that fades away from the band, outwards and inwards. */
function haze(field: v128, low: f32, high: f32, glow: f32): v128 {
  return splat(125 * glow) / max4(field * field * splat(1 / high), splat(low));
}

/** Leaves in `surface` how much of four pixels the band covers, how near its edge they are, and how they face the light. */
function shapeTube(surface: Floats, fields: Floats, above: v128, low: f32, high: f32, pixel: f32): void {
  const field = fields.get4(0);
  const slopeX = field - fields.get4(1);
  const slopeY = above - field;
  const halfWidth = (high - low) / 2;
  // The place across the band runs from −1 at its inner edge to 1 at its outer one.
  const across = (splat(low + halfWidth) - field) * splat(1 / halfWidth);
  // Where the field is level it has no direction; the added slope lets the tube flatten there.
  const inverse = splat(1) / sqrt4(slopeX * slopeX + slopeY * slopeY + splat(0.5 * pixel * pixel));
  surface.set4(0, saturate((splat(1) - abs4(across)) * splat(halfWidth) * inverse + splat(0.5)));
  surface.set4(4, min4(across * across, splat(1)));
  surface.set4(8, (slopeX * splat(-0.6) + slopeY * splat(-0.8)) * across * inverse);
}

/** Lights that surface as glass, leaving in its place the gain of the balls' colours and the white to add. */
function lightTube(surface: Floats, field: v128, hazeGain: v128): void {
  const cover = surface.get4(0);
  const edge = surface.get4(4);
  const facing = surface.get4(8);
  const spot = max4(splat(-1.72) + facing * (splat(9.9) - facing * splat(7.4)) - edge * splat(1.6), splat(0));
  const shine = spot * spot;
  const rim = edge * edge;
  const body = (splat(225) + facing * splat(75) - edge * splat(70) + rim * splat(90)) / max4(field, splat(1e-6));
  surface.set4(0, mix(hazeGain, body, cover));
  surface.set4(4, (shine * shine * splat(210) + rim * rim * splat(70)) * cover);
}

export function metaballs(band: Cover, balls: Floats, count: i32, low: f32, high: f32, glow: f32, color: Color): void {
  const width = band.width;
  const pixel = band.pixel;
  const stride = (width + 23) & ~15;
  let fields = band.scratch;
  let above = fields.from(stride);
  const colors = above.from(stride);
  const inBand = changetype<Ints>(colors.from(CHANNELS * stride));
  const surfaces = colors.from((CHANNELS + 1) * stride);
  const background = splatInt(color);
  // The band's soft edge reaches half a pixel beyond each threshold.
  let margin = (high - low) / 2;
  for (let ball = 0; ball < count; ball++) margin += (0.5 * pixel * STEEPEST) / ballAt(balls, ball).reach;
  const nearNothing = (low + high) / 2 < margin;
  sumRow(fields, colors, false, band, band.top - 1, balls, count);
  for (let y = band.top; y < band.bottom; y++) {
    const spare = above;
    above = fields;
    fields = spare;
    sumRow(fields, colors, true, band, y, balls, count);
    const out = band.row(y);
    const noise = dither(y);
    // The band's columns are listed first, so that each loop over them is short and has no branch.
    let banded = 0;
    for (let x = 0; x < width; x += 4) {
      const field = fields.get4(x);
      if (!v128.any_true(field) && !nearNothing) out.set4(x, background);
      else if (v128.any_true(abs4(field - splat((low + high) / 2)) < splat(margin))) inBand[banded++] = x;
      else out.set4(x, tinted(colors.from(CHANNELS * x), haze(field, low, high, glow), noise, background));
    }
    for (let index = 0; index < banded; index++) {
      shapeTube(surfaces.from(12 * index), fields.from(inBand[index]), above.get4(inBand[index]), low, high, pixel);
    }
    for (let index = 0; index < banded; index++) {
      const field = fields.get4(inBand[index]);
      lightTube(surfaces.from(12 * index), field, haze(field, low, high, glow));
    }
    for (let index = 0; index < banded; index++) {
      const x = inBand[index];
      const surface = surfaces.from(12 * index);
      out.set4(x, tinted(colors.from(CHANNELS * x), surface.get4(0), surface.get4(4) + noise, background));
    }
  }
}
