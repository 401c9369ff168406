import {
  blue,
  Color,
  Cover,
  Floats,
  green,
  hash,
  MAXIMUM_SIDE,
  max4,
  min4,
  noiseRow,
  red,
  splat,
  splatInt,
  unit,
} from "tapline/kernel";

// A row of nodes has a plane for each of these.
export const PLANE = MAXIMUM_SIDE + 80;
/** The height, in veils. */
export const HEIGHT = 0;
/** The brightness before the veils; the colours include it. */
export const BODY = PLANE;
export const RED = 2 * PLANE;
export const GREEN = 3 * PLANE;
export const BLUE = 4 * PLANE;
export const NODE_FLOATS = 5 * PLANE;

@unmanaged
export class Look {
  seed: u32;
  depth: f32;
  slide: f32;
  scale: f32;
  folds: f32;
  glow: f32;
  /** The width of a veil's edge, in veils. */
  softness: f32;
  /** How fast its light falls there. */
  steepness: f32;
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
export function findNodes(nodes: Floats, band: Cover, y: i32, count: i32, spacing: f32, look: Look): void {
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
