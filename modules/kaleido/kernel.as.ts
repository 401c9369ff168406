import {
  abs4,
  Cover,
  cosTurns,
  Floats,
  Ints,
  length2,
  max4,
  min4,
  round4,
  Slice,
  sampleFixed,
  sinTurns,
  splat,
  Texture,
  tileAt,
  toFixed,
} from "tapline/kernel";
import { scatterGlass } from "./glass.as";

/** Angles are in turns. */
@unmanaged
class View {
  centerX: f32;
  centerY: f32;
  angle: f32;
  twist: f32;
  wedge: f32;
  /** The map from the first wedge to the source. */
  cos: f32;
  sin: f32;
  tipX: f32;
  tipY: f32;
}

/** Pixels taken through all the passes together, few enough for the nearest cache. */
const RUN = 256;

export function glass(rows: Slice, stencil: Texture, seed: u32): void {
  scatterGlass(rows, stencil, seed);
}

/** Positions from the centre, turned, and folded into the upper half-plane. */
function turn(band: Cover, view: View, twisted: bool, left: i32, y: i32, count: i32, xs: Floats, ys: Floats): void {
  const angle = splat(view.angle);
  const twist = splat(view.twist);
  const step = splat(4 * band.pixel);
  const dy = splat(band.viewY(y) - view.centerY);
  let dx = band.viewX(left) - splat(view.centerX);
  let cos = cosTurns(angle);
  let sin = sinTurns(angle);
  for (let x = 0; x < count; x += 4) {
    if (twisted) {
      const turns = angle + length2(dx, dy) * twist;
      cos = cosTurns(turns);
      sin = sinTurns(turns);
    }
    xs.set4(x, dx * cos - dy * sin);
    ys.set4(x, abs4(dx * sin + dy * cos));
    dx = dx + step;
  }
}

/** Mirrors whatever lies beyond a line through the centre. */
function reflect(turns: f32, count: i32, xs: Floats, ys: Floats): void {
  const cos = cosTurns(splat(turns));
  const sin = sinTurns(splat(turns));
  for (let at = 0; at < count; at += 4) {
    const x = xs.get4(at);
    const y = ys.get4(at);
    const beyond = y * cos - x * sin;
    const twice = beyond + abs4(beyond);
    xs.set4(at, x + twice * sin);
    ys.set4(at, y - twice * cos);
  }
}

/** Leaves a run's positions in the source in scratch: the xs, then the ys. */
function fold(band: Cover, view: View, left: i32, y: i32, count: i32): void {
  const xs = band.scratch;
  const ys = xs.from(RUN);
  if (view.twist === 0) turn(band, view, false, left, y, count, xs, ys);
  else turn(band, view, true, left, y, count, xs, ys);
  // Each mirror halves the angle that is left, as a sheet of paper is folded into a fan.
  let mirrors = 0;
  while (mirrors < 7 && view.wedge * <f32>((<i32>1) << mirrors) < 0.4999) mirrors++;
  while (--mirrors >= 0) reflect(view.wedge * <f32>((<i32>1) << mirrors), count, xs, ys);
  const cos = splat(view.cos);
  const sin = splat(view.sin);
  const tipX = splat(view.tipX);
  const tipY = splat(view.tipY);
  for (let at = 0; at < count; at += 4) {
    const foldedX = xs.get4(at);
    const foldedY = ys.get4(at);
    xs.set4(at, foldedX * cos - foldedY * sin + tipX);
    ys.set4(at, foldedX * sin + foldedY * cos + tipY);
  }
}

/** Bounces positions between a picture's first and last pixels, and leaves them in 256ths. */
function bounce(positions: Floats, count: i32, size: i32): void {
  const last = splat(<f32>(size - 1));
  const period = last + last;
  const laps = splat(1) / max4(period, splat(1));
  for (let at = 0; at < count; at += 4) {
    const position = positions.get4(at);
    positions.set4(at, toFixed(min4(abs4(position - round4(position * laps) * period), last)));
  }
}

export function mirrorPicture(band: Cover, numbers: Floats, source: Texture): void {
  const xs = band.scratch;
  const ys = xs.from(RUN);
  const pixels = source.pixels;
  const stride = source.stride;
  for (let left = 0; left < band.width; left += RUN) {
    const count = min(RUN, band.width - left);
    for (let y = band.top; y < band.bottom; y++) {
      const out = band.row(y).from(left);
      fold(band, changetype<View>(numbers), left, y, count);
      bounce(xs, count, source.width);
      bounce(ys, count, source.height);
      for (let x = 0; x < count; x += 4) out.set4(x, sampleFixed(pixels, stride, xs.get4(x), ys.get4(x)));
    }
  }
}

export function mirrorGlass(band: Cover, numbers: Floats, levels: Ints, level: i32): void {
  const tile = tileAt(levels, level);
  const xs = band.scratch;
  const ys = xs.from(RUN);
  for (let left = 0; left < band.width; left += RUN) {
    const count = min(RUN, band.width - left);
    for (let y = band.top; y < band.bottom; y++) {
      const out = band.row(y).from(left);
      fold(band, changetype<View>(numbers), left, y, count);
      for (let x = 0; x < count; x += 4) out.set4(x, tile.sample(xs.get4(x), ys.get4(x)));
    }
  }
}
