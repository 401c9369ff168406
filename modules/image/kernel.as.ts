import {
  abs4,
  addPixels,
  Band,
  BLACK,
  blend,
  min4,
  multiplyPixels,
  Paint,
  ramp,
  Slice,
  saturate,
  splat,
  splatInt,
  Texture,
  weights,
} from "tapline/kernel";

/** Each pixel's alpha in all four of its bytes. */
function alphas(pixels: v128): v128 {
  return i8x16.swizzle(pixels, i8x16(3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15));
}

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
 * Draws the image with its middle at a pixel position, from two of its levels. `zoom` is pixels for each texel of
 * `fine`. Edges are anti-aliased from the rectangle itself, so they stay sharp at any zoom.
 */
export function picture(
  band: Band,
  fine: Texture,
  coarse: Texture,
  coarseShare: f32,
  zoom: f32,
  middleX: f32,
  middleY: f32,
  halfWidth: f32,
  halfHeight: f32,
  cosine: f32,
  sine: f32,
  opacity: f32,
  tint: Paint,
): void {
  const reachX = abs(cosine) * halfWidth + abs(sine) * halfHeight + 1;
  const reachY = abs(sine) * halfWidth + abs(cosine) * halfHeight + 1;
  const from = <i32>min(max(middleX - reachX, 0), <f32>band.width) & ~3;
  const to = <i32>min(max(middleX + reachX + 1, 0), <f32>band.width);
  const step = splat(1) / splat(zoom);
  const half = splat(0.5);
  const levelWeight = weights(splat(coarseShare));
  const twoLevels = v128.any_true(levelWeight);
  for (let y = band.top; y < band.bottom; y++) {
    const dy = <f32>y + 0.5 - middleY;
    if (abs(dy) > reachY) continue;
    const row = band.row(y);
    const ink = tint.row(y);
    for (let x = from; x < to; x += 4) {
      const dx = ramp(x) + splat(0.5 - middleX);
      const across = dx * splat(cosine) + splat(dy * sine);
      const down = splat(dy * cosine) - dx * splat(sine);
      const shown = weights(within(across, halfWidth) * within(down, halfHeight) * splat(opacity));
      if (!v128.any_true(shown)) continue;
      const u = (across + splat(halfWidth)) * step;
      const v = (down + splat(halfHeight)) * step;
      let texels = fine.sample(u - half, v - half);
      if (twoLevels) texels = blend(texels, coarse.sample(u * half - half, v * half - half), levelWeight);
      if (!v128.any_true(texels)) continue;
      const below = row.get4(x);
      const over = addPixels(multiplyPixels(below, ~alphas(texels)), multiplyPixels(texels, ink.get4(x)));
      row.set4(x, blend(below, over, shown) | splatInt(BLACK));
    }
  }
}
