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

const BALL_FLOATS = 6;
/** A row of colours holds four reds, four greens and four blues in turn: the balls', weighted by their fields. */
const CHANNELS = 3;
/** The steepest slope of a ball's field, at a reach of 1. */
const STEEPEST: f32 = 1.72;

/** Adds a ball's field, (1 − d² / reach²)³, over the part of a row that it reaches; and its colour where `colored`. */
function addBall(fields: Floats, colors: Floats, colored: bool, band: Cover, y: i32, ball: Floats): void {
  const dy = (band.viewY(y) - ball[1]) / ball[2];
  const room: f32 = 1 - dy * dy;
  if (room <= 0) return;
  const middle = (ball[0] - band.firstX) / band.pixel;
  const step = band.pixel / ball[2];
  const half = sqrt(room) / step;
  const left = <i32>max<f32>(middle - half, 0) & ~3;
  const right = <i32>min<f32>(middle + half + 1, <f32>(band.width + 1));
  const r = ball.splat(3);
  const g = ball.splat(4);
  const b = ball.splat(5);
  let offset = ramp(left) - splat(middle);
  for (let x = left; x < right; x += 4) {
    const dx = offset * splat(step);
    const rest = max4(splat(room) - dx * dx, splat(0));
    const field = rest * rest * rest;
    fields.set4(x, fields.get4(x) + field);
    if (colored) {
      const at = colors.from(CHANNELS * x);
      at.set4(0, at.get4(0) + field * r);
      at.set4(4, at.get4(4) + field * g);
      at.set4(8, at.get4(8) + field * b);
    }
    offset = offset + splat(4);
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
  for (let ball = 0; ball < count; ball++) addBall(fields, colors, colored, band, y, balls.from(BALL_FLOATS * ball));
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

/** Four pixels of the band, as a tube of glass lit from the upper left. */
function glass(
  at: Floats,
  fields: Floats,
  above: v128,
  low: f32,
  high: f32,
  glow: f32,
  pixel: f32,
  noise: v128,
  background: v128,
): v128 {
  const field = max4(fields.get4(0), splat(1e-6));
  const slopeX = field - fields.get4(1);
  const slopeY = above - field;
  const halfWidth = (high - low) / 2;
  // From −1 at the inner edge to 1 at the outer.
  const across = (splat(low + halfWidth) - field) * splat(1 / halfWidth);
  // Where the field is level it has no direction; the added slope lets the tube flatten there.
  const inverse = splat(1) / sqrt4(slopeX * slopeX + slopeY * slopeY + splat(0.5 * pixel * pixel));
  const cover = saturate((splat(1) - abs4(across)) * splat(halfWidth) * inverse + splat(0.5));
  const edge = min4(across * across, splat(1));
  const facing = (slopeX * splat(-0.6) + slopeY * splat(-0.8)) * inverse * across;
  const offHighlight = facing - splat(0.55);
  const spot = max4(
    splat(1) - offHighlight * offHighlight * splat(9) - (edge - facing * facing) * splat(1.6),
    splat(0),
  );
  const shine = spot * spot;
  const rim = edge * edge;
  const white = (shine * shine * splat(210) + rim * rim * splat(70)) * cover + noise;
  const body = (splat(225) + facing * splat(75) - edge * splat(70) + rim * splat(90)) / field;
  return tinted(at, mix(haze(field, low, high, glow), body, cover), white, background);
}

export function metaballs(band: Cover, balls: Floats, count: i32, low: f32, high: f32, glow: f32, color: Color): void {
  const width = band.width;
  const pixel = band.pixel;
  const stride = (width + 23) & ~15;
  let fields = band.scratch;
  let above = fields.from(stride);
  const colors = above.from(stride);
  const inBand = changetype<Ints>(colors.from(CHANNELS * stride));
  const background = splatInt(color);
  // The band's soft edge reaches half a pixel beyond each threshold.
  let margin = (high - low) / 2;
  for (let ball = 0; ball < count; ball++) margin += (0.5 * pixel * STEEPEST) / balls[BALL_FLOATS * ball + 2];
  sumRow(fields, colors, false, band, band.top - 1, balls, count);
  for (let y = band.top; y < band.bottom; y++) {
    const spare = above;
    above = fields;
    fields = spare;
    sumRow(fields, colors, true, band, y, balls, count);
    const out = band.row(y);
    const noise = dither(y);
    let found = 0;
    for (let x = 0; x < width; x += 4) {
      const field = fields.get4(x);
      if (!v128.any_true(field)) {
        out.set4(x, background);
      } else if (v128.any_true(abs4(field - splat((low + high) / 2)) < splat(margin))) {
        inBand[found++] = x;
      } else {
        out.set4(x, tinted(colors.from(CHANNELS * x), haze(field, low, high, glow), noise, background));
      }
    }
    for (let index = 0; index < found; index++) {
      const x = inBand[index];
      const at = colors.from(CHANNELS * x);
      out.set4(x, glass(at, fields.from(x), above.get4(x), low, high, glow, pixel, noise, background));
    }
  }
}
