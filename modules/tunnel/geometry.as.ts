import {
  abs4,
  angleTurns,
  BATCH,
  Cover,
  clamp4,
  Floats,
  floor4,
  grading,
  LARGEST_GAIN,
  lanesOf,
  max4,
  min4,
  mix,
  ramp,
  round4,
  splat,
  sqrt4,
  TAU,
  toFloat,
  toInt,
  weights,
} from "tapline/kernel";

@unmanaged
export class Flight {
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

// The tunnel's shape and light are worked out at every fourth pixel of every fourth row, a node. Between two nodes they
// are straight to within 4/r of a pixel, at r pixels from the far end. Each of these is an array of a batch's nodes.
const NODES = BATCH / 4 + 8;
const X = 0;
const Y = NODES;
/** How far away the wall is, in radii of the tunnel. */
const DEPTH = 2 * NODES;
const ANGLE = 3 * NODES;
/** The place on the wallpaper, and its change from one pixel to the next. */
export const U = 4 * NODES;
export const V = 5 * NODES;
export const STEP_U = 6 * NODES;
export const STEP_V = 7 * NODES;
/** The wallpaper's level. `between` splits it into a whole one and the `weights` of the next coarser one. */
export const LEVEL = 8 * NODES;
export const COARSER = 9 * NODES;
/** The `grading` of each node, which takes a whole vector. */
export const LIGHT = 10 * NODES;
export const NODE_FLOATS = 14 * NODES;

/** Finds where each node is from the tunnel's axis, which leans more towards the far end, and so how deep. */
export function trace(band: Cover, work: Floats, flight: Flight, left: i32, y: i32, count: i32): void {
  const one = splat(1);
  const scale = splat(1 / flight.zoom);
  const bendX = splat(flight.bendX);
  const bendY = splat(flight.bendY);
  const fromEndY = splat(band.viewY(y) - flight.centerY) * scale - bendY;
  const spreadY = one + fromEndY * fromEndY * splat(1.5);
  const step = splat(band.pixel * 4) * scale;
  const start = splat(band.firstX + <f32>left * band.pixel - flight.centerX) * scale - bendX;
  for (let node = 0; node <= count; node += 4) {
    const fromEndX = start + ramp(node) * step;
    const straight = one - one / (spreadY + fromEndX * fromEndX * splat(1.5));
    work.set4(X + node, fromEndX + bendX * straight);
    work.set4(Y + node, fromEndY + bendY * straight);
  }
  for (let node = 0; node <= count; node += 4) {
    const offX = work.get4(X + node);
    const offY = work.get4(Y + node);
    work.set4(DEPTH + node, one / sqrt4(offX * offX + offY * offY + splat(1e-4)));
  }
  for (let node = 0; node <= count; node += 4) {
    work.set4(ANGLE + node, angleTurns(work.get4(Y + node), work.get4(X + node)));
  }
}

/** Finds each node's place on the wallpaper, and the level at which a texel is about as large as a pixel. */
export function locate(work: Floats, flight: Flight, texelsAPixel: f32, lastLevel: f32, count: i32): void {
  const repeats = splat(flight.repeats);
  const twist = splat(flight.twist * flight.repeats);
  const along = splat(flight.repeats / TAU);
  const roll = splat(flight.roll);
  const travel = splat(flight.travel);
  for (let node = 0; node < count; node += 4) {
    const depth = work.get4(DEPTH + node);
    const angle = work.get4(ANGLE + node);
    const deeper = (work.get4(DEPTH + node + 1) - depth) * splat(0.25);
    const turned = work.get4(ANGLE + node + 1) - angle;
    work.set4(U + node, angle * repeats + (depth * twist + roll));
    work.set4(V + node, depth * along + travel);
    work.set4(STEP_U + node, (turned - round4(turned)) * repeats * splat(0.25) + deeper * twist);
    work.set4(STEP_V + node, deeper * along);
  }
  const footprint = splat(texelsAPixel) * along;
  const shear = splat(texelsAPixel) * abs4(twist) * splat(0.7);
  for (let node = 0; node < count; node += 4) {
    const depth = work.get4(DEPTH + node);
    const around = (footprint + shear * depth) * depth;
    const size = max4(footprint * depth * depth, around * around * splat(0.6));
    // A float's bits, read as an integer, are close enough to its logarithm.
    const level = clamp4(toFloat(size) * splat(1 / <f32>0x800000) - splat(126.4), splat(0), splat(lastLevel));
    work.set4(LEVEL + node, level);
  }
}

/** Fills the places and the levels of a row that lies a `share` of the way from one row of nodes to the next. */
export function between(work: Floats, above: Floats, below: Floats, share: f32, repeats: f32, count: i32): void {
  const down = splat(share);
  for (let node = 0; node < count; node += 4) {
    // Where the angle starts again, the place jumps by whole tiles.
    const laps = round4(below.get4(ANGLE + node) - above.get4(ANGLE + node));
    work.set4(U + node, mix(above.get4(U + node), below.get4(U + node) - laps * splat(repeats), down));
    work.set4(V + node, mix(above.get4(V + node), below.get4(V + node), down));
    work.set4(STEP_U + node, mix(above.get4(STEP_U + node), below.get4(STEP_U + node), down));
    work.set4(STEP_V + node, mix(above.get4(STEP_V + node), below.get4(STEP_V + node), down));
    const level = mix(above.get4(LEVEL + node), below.get4(LEVEL + node), down);
    const whole = floor4(level);
    work.set4(LEVEL + node, toInt(whole));
    // Levels are mixed only in the second half of each step, which halves the pixels that need two samples.
    work.set4(COARSER + node, weights((level - whole) * splat(2) - splat(1)));
  }
}

export function illuminate(work: Floats, flight: Flight, count: i32): void {
  const one = splat(1);
  const thickness = splat(0.022 * flight.fog);
  const light = splat(flight.light);
  const pulse = splat(flight.pulse * 1.2);
  const phase = splat(flight.pulsePhase);
  for (let node = 0; node <= count; node += 4) {
    const depth = work.get4(DEPTH + node);
    const clear = one / (one + depth * depth * thickness);
    const wave = depth * splat(0.2) + phase;
    const ring = max4(one - abs4(wave - round4(wave)) * splat(4), splat(0));
    // The wall is dim beside the camera, and brighter on the floor than on the roof.
    const lamp =
      min4(depth * splat(0.55) + splat(0.55), splat(1.15)) * (one + work.get4(Y + node) * depth * splat(0.2));
    // The positions are no longer needed, so these take their place.
    work.set4(X + node, min4(clear * light * lamp * (one + ring * ring * pulse), splat(LARGEST_GAIN)));
    work.set4(Y + node, one - clear);
  }
  const opaque = grading(splat(0), one);
  for (let node = 0; node <= count; node += 4) {
    const gain = work.get4(X + node);
    const mist = work.get4(Y + node);
    const white = mist * mist * (mist * mist) * splat(flight.glow);
    const r = grading(gain, mist * splat(flight.fogRed) + white);
    const g = grading(gain, mist * splat(flight.fogGreen) + white);
    const b = grading(gain, mist * splat(flight.fogBlue) + white);
    const out = work.from(LIGHT + 4 * node);
    out.set4(0, lanesOf(r, g, b, opaque, 0));
    out.set4(4, lanesOf(r, g, b, opaque, 1));
    out.set4(8, lanesOf(r, g, b, opaque, 2));
    out.set4(12, lanesOf(r, g, b, opaque, 3));
  }
}
