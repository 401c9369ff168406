import {
  addPixels,
  blend,
  Color,
  Floats,
  first,
  hash,
  Slice,
  shade,
  sinTurns,
  smooth,
  splat,
  splatInt,
  Texture,
  unit,
  weights,
} from "tapline/kernel";
import { cellAt } from "./cell.as";

/** The mean of four samples around the site, so that fine detail does not make a drifting cell flicker. */
export function sampleColors(slice: Slice, shapes: Floats, picture: Texture): void {
  for (let index = slice.from; index < slice.to; index++) {
    const cell = cellAt(shapes, index);
    const xs = splat(cell.x - 0.5) + f32x4(-0.2, -0.07, 0.07, 0.2) * splat(cell.right - cell.left);
    const ys = splat(cell.y - 0.5) + f32x4(0.07, -0.2, 0.2, -0.07) * splat(cell.bottom - cell.top);
    const samples = picture.sample(xs, ys);
    const pairs = i8x16.avgr_u(samples, i32x4.shuffle(samples, samples, 2, 3, 0, 1));
    cell.color = i32x4.extract_lane(i8x16.avgr_u(pairs, i32x4.shuffle(pairs, pairs, 1, 0, 3, 2)), 0);
  }
}

/** Slow waves of four colours, which each cell follows in its own way, with a twinkle. */
export function makeColors(
  slice: Slice,
  shapes: Floats,
  height: f32,
  laps: f32,
  seed: u32,
  shadow: Color,
  body: Color,
  light: Color,
  accent: Color,
): void {
  for (let index = slice.from; index < slice.to; index++) {
    const cell = cellAt(shapes, index);
    const bits = hash(~seed + index);
    const across = splat(cell.x / height) * f32x4(0.55, -0.3, 0.8, 0);
    const down = splat(cell.y / height) * f32x4(0.35, 0.7, -0.6, 0);
    const waves = sinTurns(
      across + down + splat(laps) * f32x4(0.5, -0.375, 0.625, 2) + f32x4(0, 0.3, 0.6, unit(hash(bits))),
    );
    const sum = first(waves) + f32x4.extract_lane(waves, 1) + 0.6 * f32x4.extract_lane(waves, 2);
    const level = splat(sum * 0.62 + 1.05 + 0.7 * unit(bits));
    let color = blend(splatInt(accent), splatInt(shadow), weights(smooth(level)));
    color = blend(color, splatInt(body), weights(level - splat(1)));
    color = blend(color, splatInt(light), weights(level - splat(2)));
    const twinkle = smooth(splat(5 * f32x4.extract_lane(waves, 3) - 4));
    cell.color = i32x4.extract_lane(addPixels(color, shade(color, weights(twinkle * splat(0.5)))), 0);
  }
}
