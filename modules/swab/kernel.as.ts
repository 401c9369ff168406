import {
  blue,
  Color,
  Cover,
  dither,
  Floats,
  fract,
  green,
  hash,
  max4,
  min4,
  noiseRow,
  packLevels,
  red,
  splat,
  splatInt,
  unit,
} from "tapline/kernel";

export { NOISE_PERIOD } from "tapline/kernel";

/** One row of the slice numbered `index`, which has its own noise and its own place in it. */
function slice(out: Floats, band: Cover, y: i32, seed: u32, index: i32, pitch: f32, slide: f32, depth: f32): void {
  const own = hash(seed + index);
  const x = band.firstX * pitch + unit(own) + slide;
  noiseRow(
    out,
    band.width,
    x,
    band.pixel * pitch,
    band.viewY(y) * pitch + unit(own << 8),
    depth + unit(own << 16),
    own,
  );
}

/** How much of a colour a slice's noise gives. */
function amount(noise: v128): v128 {
  const level = max4(noise + splat(0.62), splat(0));
  return level * level;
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
  const stride = (width + 19) & ~15;
  const firsts = band.scratch;
  const seconds = firsts.from(stride);
  const thirds = seconds.from(stride);
  const lights = thirds.from(stride);
  const sheens = lights.from(stride);
  const one = splatInt(first);
  const two = splatInt(second);
  const three = splatInt(third);
  // A veil ends in an edge about two pixels wide, where the noise is steepest.
  const softness = min<f32>(abs(folds * scale) * band.pixel * 2.5 + 0.012, 0.5);
  for (let y = band.top; y < band.bottom; y++) {
    slice(firsts, band, y, seed, 0, 0.62 * scale, slide, depth);
    slice(seconds, band, y, seed, 1, 0.74 * scale, -slide, depth);
    slice(thirds, band, y, seed, 2, 0.5 * scale, 0, depth);
    slice(lights, band, y, seed, 3, 0.9 * scale, slide, depth);
    for (let x = 0; x < width; x += 4) {
      // The colours' slices bend the veils, which hides the noise's square lattice.
      const height = lights.get4(x) + (firsts.get4(x) - seconds.get4(x)) * splat(0.45);
      const across = fract(height * splat(folds) - splat(softness / 2));
      const rise = min4(across + splat(softness / 2), splat(1));
      const edge = min4((splat(1) - across) * splat(1 / softness), splat(1));
      const square = rise * rise;
      const fourth = square * square;
      const eighth = fourth * fourth;
      const body = max4(splat(0.8) + height * splat(0.32), splat(0.2));
      lights.set4(x, body * (splat(150) + square * edge * splat(200 * glow)));
      sheens.set4(x, body * eighth * eighth * edge * splat(150 * glow));
    }
    const out = band.row(y);
    const noise = dither(y);
    for (let x = 0; x < width; x += 4) {
      const u = amount(firsts.get4(x));
      const v = amount(seconds.get4(x));
      // Where the first two meet, the third comes between them.
      const w = amount(thirds.get4(x) * splat(0.8)) + min4(u, v) * splat(0.9) + splat(0.03);
      const r = u * red(one) + v * red(two) + w * red(three);
      const g = u * green(one) + v * green(two) + w * green(three);
      const b = u * blue(one) + v * blue(two) + w * blue(three);
      // Taking out some of the grey keeps opposite colours from mixing to mud.
      const grey = min4(min4(r, g), b) * splat(0.55);
      const light = lights.get4(x) / (max4(max4(u, v), w) * splat(0.7) + (u + v + w) * splat(0.3));
      const white = sheens.get4(x) + noise - grey * light;
      out.set4(x, packLevels(r * light + white, g * light + white, b * light + white));
    }
  }
}
