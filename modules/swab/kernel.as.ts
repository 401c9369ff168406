import {
  BAND_ROWS,
  blue,
  Color,
  Cover,
  dither,
  Floats,
  fract,
  green,
  hash,
  MAXIMUM_SIDE,
  max4,
  min4,
  mix,
  noiseRow,
  packLevels,
  red,
  splat,
  splatInt,
  unit,
} from "tapline/kernel";

export { NOISE_PERIOD } from "tapline/kernel";

// All but the veils' edges changes slowly. In a large picture it is worked out at nodes, every fourth pixel of a band's
// first row and of the row after its last, and interpolated between them. In a small one each pixel is a node.

/** Nodes are apart where a pixel is at most this much of a feature. An edge then strays by under a quarter of a pixel. */
const FINE_PIXEL: f32 = 1 / <f32>350;
// A row of nodes has a plane for each of these.
const PLANE = MAXIMUM_SIDE + 80;
/** The height, in veils. */
const HEIGHT = 0;
/** The brightness before the veils; the colours include it. */
const BODY = PLANE;
const RED = 2 * PLANE;
const GREEN = 3 * PLANE;
const BLUE = 4 * PLANE;
const NODE_FLOATS = 5 * PLANE;

/** Pixels of a band that are drawn at a time, so that their planes stay in the nearest cache. */
const SPAN = 256;

@unmanaged
class Look {
  seed: u32;
  depth: f32;
  slide: f32;
  scale: f32;
  folds: f32;
  first: Color;
  second: Color;
  third: Color;
}

/** One row of the slice numbered `index`, which has its own noise and its own place in it. */
function slice(out: Floats, band: Cover, y: i32, count: i32, spacing: f32, look: Look, index: i32): void {
  const own = hash(look.seed + index);
  const pitch = look.scale * (index === 0 ? <f32>0.62 : index === 1 ? <f32>0.74 : index === 2 ? <f32>0.5 : <f32>0.9);
  const x = band.firstX * pitch + unit(own) + (index === 2 ? 0 : index === 1 ? -look.slide : look.slide);
  const down = band.viewY(y) * pitch + unit(own << 8);
  noiseRow(out, count, x, band.pixel * spacing * pitch, down, look.depth + unit(own << 16), own);
}

/** How much of a colour a slice's noise gives. */
function amount(noise: v128): v128 {
  const level = max4(noise + splat(0.62), splat(0));
  return level * level;
}

/** Fills a row of nodes that are `spacing` pixels apart. */
function findNodes(nodes: Floats, band: Cover, y: i32, count: i32, spacing: f32, look: Look): void {
  // The slices for colour pass through the planes of the channels.
  for (let index = 0; index < 4; index++) {
    slice(nodes.from(index === 3 ? HEIGHT : RED + index * PLANE), band, y, count, spacing, look, index);
  }
  for (let at = 0; at < count; at += 4) {
    // The colours' slices bend the veils, which hides the noise's square lattice.
    const height = nodes.get4(HEIGHT + at) + (nodes.get4(RED + at) - nodes.get4(GREEN + at)) * splat(0.45);
    nodes.set4(HEIGHT + at, height * splat(look.folds));
    nodes.set4(BODY + at, max4(splat(0.8) + height * splat(0.32), splat(0.2)));
  }
  const one = splatInt(look.first);
  const two = splatInt(look.second);
  const three = splatInt(look.third);
  for (let at = 0; at < count; at += 4) {
    const u = amount(nodes.get4(RED + at));
    const v = amount(nodes.get4(GREEN + at));
    // Where the first two meet, the third comes between them.
    const w = amount(nodes.get4(BLUE + at) * splat(0.8)) + min4(u, v) * splat(0.9) + splat(0.03);
    const r = u * red(one) + v * red(two) + w * red(three);
    const g = u * green(one) + v * green(two) + w * green(three);
    const b = u * blue(one) + v * blue(two) + w * blue(three);
    // Taking out some of the grey keeps opposite colours from mixing to mud.
    const grey = min4(min4(r, g), b) * splat(0.55);
    const light = nodes.get4(BODY + at) / (max4(max4(u, v), w) * splat(0.7) + (u + v + w) * splat(0.3));
    nodes.set4(RED + at, (r - grey) * light);
    nodes.set4(GREEN + at, (g - grey) * light);
    nodes.set4(BLUE + at, (b - grey) * light);
  }
}

/** Spreads one plane's nodes over the pixels, with each pixel's change from one row to the next. */
function spreadPlane(values: Floats, changes: Floats, top: Floats, bottom: Floats, width: i32): void {
  const quarters = f32x4(0, 0.25, 0.5, 0.75);
  for (let node = 0; node << 2 < width; node++) {
    const upper = mix(top.splat(node), top.splat(node + 1), quarters);
    const lower = mix(bottom.splat(node), bottom.splat(node + 1), quarters);
    values.set4(node << 2, upper);
    changes.set4(node << 2, (lower - upper) * splat(1 / <f32>BAND_ROWS));
  }
}

/** Four pixels of a plane, so many rows down. The changes follow the values. */
function valueAt(here: Floats, plane: i32, apart: bool, down: v128): v128 {
  return apart ? here.get4(plane) + here.get4(NODE_FLOATS + plane) * down : here.get4(plane);
}

function drawSpan(
  band: Cover,
  y: i32,
  left: i32,
  right: i32,
  values: Floats,
  apart: bool,
  softness: f32,
  glow: f32,
): void {
  const lights = values.from(2 * NODE_FLOATS - left);
  const down = splat(<f32>(y - band.top));
  const noise = dither(y);
  for (let x = left; x < right; x += 4) {
    const across = fract(valueAt(values.from(x), HEIGHT, apart, down) - splat(softness / 2));
    const rise = min4(across + splat(softness / 2), splat(1));
    const edge = min4((splat(1) - across) * splat((150 * glow) / softness), splat(150 * glow));
    const square = rise * rise;
    const fourth = square * square;
    const eighth = fourth * fourth;
    lights.set4(2 * x, splat(150) + square * edge * splat(4 / <f32>3));
    lights.set4(2 * x + 4, eighth * eighth * edge);
  }
  const out = band.row(y);
  for (let x = left; x < right; x += 4) {
    const here = values.from(x);
    const light = lights.get4(2 * x);
    const white = lights.get4(2 * x + 4) * valueAt(here, BODY, apart, down) + noise;
    const r = valueAt(here, RED, apart, down) * light + white;
    const g = valueAt(here, GREEN, apart, down) * light + white;
    out.set4(x, packLevels(r, g, valueAt(here, BLUE, apart, down) * light + white));
  }
}

export function swab(
  band: Cover,
  seed: u32,
  depth: f32,
  slide: f32,
  scale: f32,
  folds: f32,
  glow: f32,
  first: Color,
  second: Color,
  third: Color,
): void {
  const width = band.width;
  const look = changetype<Look>(band.scratch);
  look.seed = seed;
  look.depth = depth;
  look.slide = slide;
  look.scale = scale;
  look.folds = folds;
  look.first = first;
  look.second = second;
  look.third = third;
  const nodes = band.scratch.from(16);
  const values = nodes.from(2 * NODE_FLOATS);
  // A veil ends in an edge about two pixels wide, where the noise is steepest.
  const softness = min<f32>(abs(folds * scale) * band.pixel * 2.5 + 0.012, 0.5);
  if (abs(scale) * band.pixel > FINE_PIXEL) {
    for (let y = band.top; y < band.bottom; y++) {
      findNodes(values, band, y, width, 1, look);
      drawSpan(band, y, 0, width, values, false, softness, glow);
    }
    return;
  }
  for (let edge = 0; edge < 2; edge++) {
    findNodes(nodes.from(edge * NODE_FLOATS), band, band.top + edge * BAND_ROWS, ((width + 3) >> 2) + 1, 4, look);
  }
  for (let left = 0; left < width; left += SPAN) {
    const right = min(left + SPAN, width);
    for (let plane = 0; plane < NODE_FLOATS; plane += PLANE) {
      const top = nodes.from(plane + (left >> 2));
      spreadPlane(values.from(plane), values.from(NODE_FLOATS + plane), top, top.from(NODE_FLOATS), right - left);
    }
    for (let y = band.top; y < band.bottom; y++)
      drawSpan(band, y, left, right, values.from(-left), true, softness, glow);
  }
}
