import {
  abs4,
  angleTurns,
  blend,
  Cover,
  clamp4,
  Floats,
  floor4,
  fract,
  Ints,
  max4,
  min4,
  packLevels,
  ramp,
  round4,
  Slice,
  splat,
  splatInt,
  sqrt4,
  TAU,
  Texture,
  tileAt,
  toFloat,
  toInt,
  weights,
} from "tapline/kernel";
import { panelAt } from "./panels.as";

@unmanaged
class Flight {
  centerX: f32;
  centerY: f32;
  bendX: f32;
  bendY: f32;
  zoom: f32;
  repeats: f32;
  /** How far the wall has moved along and around, in tiles. */
  travel: f32;
  roll: f32;
  twist: f32;
  fog: f32;
  glow: f32;
  light: f32;
  pulse: f32;
  pulsePhase: f32;
  fogRed: f32;
  fogGreen: f32;
  fogBlue: f32;
}

// Four pixels' values lie side by side in scratch, at these places. Depth is in radii of the tunnel.
const X = 0;
const Y = 4;
const DEPTH = 8;
const U = 12;
const V = 16;
const LEVEL = 20;
const GAIN = 24;
const MIST = 28;
const FLOATS_A_PIXEL = 8;
/** Pixels taken through all the passes together, few enough for the nearest cache. */
const RUN = 256;

export function panels(rows: Slice, stencil: Texture, seed: u32): void {
  const step = splat(1 / <f32>stencil.width);
  for (let y = rows.from; y < rows.to; y++) {
    for (let x = 0; x < stencil.width; x += 4) {
      stencil.row(y).set4(x, panelAt((ramp(x) + splat(0.5)) * step, splat(<f32>y + 0.5) * step, seed));
    }
  }
}

/** Finds where each pixel is from the tunnel's axis, which leans more towards the far end, and so how deep. */
function trace(band: Cover, flight: Flight, left: i32, y: i32, end: i32): void {
  const work = band.scratch;
  const scale = splat(1 / flight.zoom);
  const bendX = splat(flight.bendX);
  const bendY = splat(flight.bendY);
  const fromEndY = splat(band.viewY(y) - flight.centerY) * scale - bendY;
  const spreadY = splat(1) + fromEndY * fromEndY * splat(1.5);
  const step = splat(4 * band.pixel) * scale;
  let fromEndX = (band.viewX(left) - splat(flight.centerX)) * scale - bendX;
  for (let at = 0; at < end; at += 4 * FLOATS_A_PIXEL) {
    const straight = splat(1) - splat(1) / (spreadY + fromEndX * fromEndX * splat(1.5));
    const offX = fromEndX + bendX * straight;
    const offY = fromEndY + bendY * straight;
    const values = work.from(at);
    values.set4(X, offX);
    values.set4(Y, offY);
    values.set4(DEPTH, splat(1) / sqrt4(offX * offX + offY * offY + splat(1e-4)));
    fromEndX = fromEndX + step;
  }
}

function findAngles(work: Floats, end: i32): void {
  for (let at = 0; at < end; at += 4 * FLOATS_A_PIXEL) {
    const values = work.from(at);
    values.set4(U, angleTurns(values.get4(Y), values.get4(X)));
  }
}

/** Finds each pixel's place on the wallpaper, and the level at which a texel is about as large as the pixel. */
function locate(work: Floats, flight: Flight, texelsAPixel: f32, lastLevel: f32, end: i32): void {
  const repeats = splat(flight.repeats);
  const twist = splat(flight.twist * flight.repeats);
  const along = splat(flight.repeats / TAU);
  const roll = splat(flight.roll);
  const travel = splat(flight.travel);
  const footprint = splat((texelsAPixel * flight.repeats) / TAU);
  const shear = splat(texelsAPixel) * abs4(twist) * splat(0.7);
  for (let at = 0; at < end; at += 4 * FLOATS_A_PIXEL) {
    const values = work.from(at);
    const depth = values.get4(DEPTH);
    values.set4(U, values.get4(U) * repeats + (depth * twist + roll));
    values.set4(V, fract(depth * along + travel));
    const around = (footprint + shear * depth) * depth;
    const size = max4(footprint * depth * depth, around * around * splat(0.6));
    // A float's bits are its logarithm, nearly enough.
    const level = toFloat(size) * splat(1 / <f32>0x800000) - splat(126.7);
    values.set4(LEVEL, clamp4(level, splat(0), splat(lastLevel)));
  }
}

function illuminate(work: Floats, flight: Flight, end: i32): void {
  const one = splat(1);
  const thickness = splat(0.022 * flight.fog);
  const light = splat(flight.light);
  const pulse = splat(flight.pulse * 1.6);
  const phase = splat(flight.pulsePhase);
  for (let at = 0; at < end; at += 4 * FLOATS_A_PIXEL) {
    const values = work.from(at);
    const depth = values.get4(DEPTH);
    const clear = one / (one + depth * depth * thickness);
    const wave = depth * splat(0.2) + phase;
    const ring = max4(one - abs4(wave - round4(wave)) * splat(4), splat(0));
    // Dim beside the camera, and brighter on the floor than on the roof.
    const lamp = min4(depth * splat(0.95), splat(1.15)) * (one + values.get4(Y) * depth * splat(0.2));
    values.set4(GAIN, clear * light * lamp * (one + ring * ring * pulse));
    values.set4(MIST, one - clear);
  }
}

/** Samples between two levels, which four neighbouring pixels share. */
function sampleWall(work: Floats, levels: Ints, out: Ints, count: i32): void {
  for (let x = 0; x < count; x += 4) {
    const values = work.from(x * FLOATS_A_PIXEL);
    const wanted = values.get4(LEVEL);
    const whole = floor4(values.splat(LEVEL + 1));
    const level = i32x4.extract_lane(toInt(whole), 0);
    const u = values.get4(U);
    const v = values.get4(V);
    let pixels = tileAt(levels, level).sample(u, v);
    if (v128.any_true(wanted > whole)) {
      pixels = blend(pixels, tileAt(levels, level + 1).sample(u, v), weights(wanted - whole));
    }
    out.set4(x, pixels);
  }
}

function applyLight(work: Floats, flight: Flight, out: Ints, count: i32): void {
  const low = splatInt(255);
  const glow = splat(255 * flight.glow);
  const fogRed = splat(flight.fogRed);
  const fogGreen = splat(flight.fogGreen);
  const fogBlue = splat(flight.fogBlue);
  for (let x = 0; x < count; x += 4) {
    const values = work.from(x * FLOATS_A_PIXEL);
    const pixels = out.get4(x);
    const gain = values.get4(GAIN);
    const mist = values.get4(MIST);
    const deep = mist * mist;
    const white = deep * deep * glow;
    const r = toFloat(pixels & low) * gain + (mist * fogRed + white);
    const g = toFloat((pixels >>> 8) & low) * gain + (mist * fogGreen + white);
    out.set4(x, packLevels(r, g, toFloat((pixels >>> 16) & low) * gain + (mist * fogBlue + white)));
  }
}

export function tunnel(band: Cover, levels: Ints, levelCount: i32, numbers: Floats): void {
  const flight = changetype<Flight>(numbers);
  const work = band.scratch;
  const texelsAPixel = (<f32>tileAt(levels, 0).width * band.pixel) / flight.zoom;
  for (let left = 0; left < band.width; left += RUN) {
    const count = min(RUN, band.width - left);
    const end = count * FLOATS_A_PIXEL;
    for (let y = band.top; y < band.bottom; y++) {
      const out = band.row(y).from(left);
      trace(band, flight, left, y, end);
      findAngles(work, end);
      locate(work, flight, texelsAPixel, <f32>levelCount - 1.01, end);
      illuminate(work, flight, end);
      sampleWall(work, levels, out, count);
      applyLight(work, flight, out, count);
    }
  }
}
