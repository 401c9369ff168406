import {
  abs4,
  addPixels,
  alphas,
  Band,
  BLACK,
  blend,
  clamp4,
  floor4,
  Ints,
  min4,
  multiplyPixels,
  Paint,
  pairsAt,
  ramp,
  round4,
  Slice,
  saturate,
  splat,
  splatInt,
  Texture,
  toInt,
  weights,
} from "tapline/kernel";

/** Room in scratch memory for the longest row and its padding. */
const LINE = 8256;

/** Multiplies colours by alpha, so that filtering never mixes in the colour of what is transparent. */
export function premultiply(rows: Slice, image: Texture): void {
  for (let y = rows.from; y < rows.to; y++) {
    const row = image.row(y);
    for (let x = 0; x < image.width; x += 4) {
      const pixels = row.get4(x);
      row.set4(x, multiplyPixels(pixels, alphas(pixels) | splatInt(BLACK)));
    }
  }
}

function widened(image: Texture, x: i32, y: i32): v128 {
  return i16x8.extend_low_i8x16_u(splatInt(image.row(min(y, image.height - 1))[min(x, image.width - 1)]));
}

export function halve(rows: Slice, source: Texture, half: Texture): void {
  for (let y = rows.from; y < rows.to; y++) {
    const row = half.row(y);
    for (let x = 0; x < half.width; x++) {
      const upper = i16x8.add(widened(source, 2 * x, 2 * y), widened(source, 2 * x + 1, 2 * y));
      const lower = i16x8.add(widened(source, 2 * x, 2 * y + 1), widened(source, 2 * x + 1, 2 * y + 1));
      const mean = i16x8.shr_u(i16x8.add(i16x8.add(upper, lower), i16x8.splat(2)), 2);
      row[x] = i32x4.extract_lane(i8x16.narrow_i16x8_u(mean, mean), 0);
    }
  }
}

/** The share of a pixel that lies within a half side of the middle. */
function within(position: v128, halfSide: f32): v128 {
  return saturate(min4(splat(halfSide + 0.5) - abs4(position), splat(2 * halfSide)));
}

/**
 * Bilinear samples along a level row of the image: pixel x is at the texel position (x × step + start, v).
 * Blending the two rows first, in order, leaves one gather where a rotated image needs two.
 */
function sampleRow(out: Ints, spare: Ints, image: Texture, from: i32, to: i32, start: f32, step: f32, v: f32): void {
  const last = <f32>(image.width - 1);
  const inside = min(max(v, 0), <f32>(image.height - 1));
  const upper = image.row(<i32>inside);
  const lower = image.row(<i32>inside + 1);
  const down = weights(splat(inside - floor(inside)));
  const end = <i32>min(max(<f32>(to + 4) * step + start + 2, 1), last + 1);
  for (let x = <i32>min(max(<f32>from * step + start - 1, 0), last); x < end; x += 4) {
    spare.set4(x, blend(upper.get4(x), lower.get4(x), down));
  }
  for (let x = from; x < to; x += 4) {
    const u = clamp4(ramp(x) * splat(step) + splat(start), splat(0), splat(last));
    const column = floor4(u);
    const at = i32x4.add(toInt(column) << 2, splatInt(changetype<i32>(spare)));
    const ab = pairsAt(i32x4.extract_lane(at, 0), i32x4.extract_lane(at, 1));
    const cd = pairsAt(i32x4.extract_lane(at, 2), i32x4.extract_lane(at, 3));
    out.set4(x, blend(i32x4.shuffle(ab, cd, 0, 2, 4, 6), i32x4.shuffle(ab, cd, 1, 3, 5, 7), weights(u - column)));
  }
}

/** The same samples for a row that crosses the image at any angle, with v moving by `slope` for each pixel. */
function sampleSlanted(out: Ints, image: Texture, from: i32, to: i32, u: f32, step: f32, v: f32, slope: f32): void {
  for (let x = from; x < to; x += 4) {
    out.set4(x, image.sample(ramp(x) * splat(step) + splat(u), ramp(x) * splat(slope) + splat(v)));
  }
}

/** As `sampleSlanted`, with the nearest texels. */
function pickSlanted(out: Ints, image: Texture, from: i32, to: i32, u: f32, step: f32, v: f32, slope: f32): void {
  for (let x = from; x < to; x += 4) {
    out.set4(x, image.nearest(ramp(x) * splat(step) + splat(u), ramp(x) * splat(slope) + splat(v)));
  }
}

/**
 * Draws the image with its middle at a pixel position, from two of its levels. A texel of `fine` is `zoomX` by
 * `zoomY` pixels. Edges are anti-aliased from the rectangle itself, so they stay sharp at any zoom.
 */
export function picture(
  band: Band,
  fine: Texture,
  coarse: Texture,
  coarseShare: f32,
  zoomX: f32,
  zoomY: f32,
  middleX: f32,
  middleY: f32,
  halfWidth: f32,
  halfHeight: f32,
  cosine: f32,
  sine: f32,
  opacity: f32,
  smooth: bool,
  tint: Paint,
): void {
  const reachX = abs(cosine) * halfWidth + abs(sine) * halfHeight + 1;
  const reachY = abs(sine) * halfWidth + abs(cosine) * halfHeight + 1;
  const from = <i32>min(max(middleX - reachX, 0), <f32>band.width) & ~3;
  const to = <i32>min(max(middleX + reachX + 1, 0), <f32>band.width);
  const levelWeight = weights(splat(coarseShare));
  const levels = coarseShare > 0 ? 2 : 1;
  const samples = changetype<Ints>(band.scratch);
  const coarseSamples = samples.from((levels - 1) * LINE);
  for (let y = band.top; y < band.bottom; y++) {
    const dy = <f32>y + 0.5 - middleY;
    if (abs(dy) > reachY) continue;
    // Where the row's first pixel is, from the image's middle and along its sides.
    const across = (<f32>0.5 - middleX) * cosine + dy * sine;
    const down = dy * cosine - (<f32>0.5 - middleX) * sine;
    for (let level = 0; level < levels; level++) {
      const image = level === 0 ? fine : coarse;
      const size = zoomX * <f32>(1 << level);
      const tall = zoomY * <f32>(1 << level);
      const u = (across + halfWidth) / size - 0.5;
      const v = (down + halfHeight) / tall - 0.5;
      const out = samples.from(level * LINE);
      if (!smooth) pickSlanted(out, image, from, to, u, cosine / size, v, -sine / tall);
      else if (sine === 0 && cosine > 0) sampleRow(out, samples.from(2 * LINE), image, from, to, u, cosine / size, v);
      else sampleSlanted(out, image, from, to, u, cosine / size, v, -sine / tall);
    }
    const row = band.row(y);
    const ink = tint.row(y);
    for (let x = from; x < to; x += 4) {
      if (!v128.any_true(samples.get4(x) | coarseSamples.get4(x))) continue;
      const texels = levels === 1 ? samples.get4(x) : blend(samples.get4(x), coarseSamples.get4(x), levelWeight);
      const sideways = within(splat(across) + ramp(x) * splat(cosine), halfWidth);
      const covered = sideways * within(splat(down) - ramp(x) * splat(sine), halfHeight);
      const shown = weights((smooth ? covered : round4(covered)) * splat(opacity));
      const below = row.get4(x);
      const over = addPixels(multiplyPixels(below, ~alphas(texels)), multiplyPixels(texels, ink.get4(x)));
      row.set4(x, blend(below, over, shown) | splatInt(BLACK));
    }
  }
}
