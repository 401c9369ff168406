import {
  abs4,
  addPixels,
  alphas,
  Band,
  BLACK,
  blend,
  Color,
  clamp4,
  Floats,
  floor4,
  gather32,
  Ints,
  length2,
  max4,
  mix,
  multiplyPixels,
  Paint,
  ramp,
  sampleFixed,
  saturate,
  screenPixels,
  shade,
  splat,
  splatInt,
  toFixed,
  toFloat,
  toInt,
  weights,
} from "tapline/kernel";

/** A glyph at a place in the picture. */
@unmanaged
export class Stamp {
  left: f32;
  top: f32;
  /** Pixels for each texel. */
  scale: f32;
  offset: f32;
  width: f32;
  height: f32;
  gain: f32;
  bias: f32;
  opacity: f32;
}

function stampAt(stamps: Floats, index: i32): Stamp {
  return changetype<Stamp>(changetype<usize>(stamps) + index * offsetof<Stamp>());
}

function within(position: f32, low: i32, high: i32): i32 {
  return <i32>min(max(position, <f32>low), <f32>high);
}

/** One row of a glyph's field, stretched to the pixels from `from` up to `to`, as coverage that is not yet clamped. */
function stretch(line: Floats, from: i32, to: i32, row: i32, stamp: Stamp, atlas: Ints, bits: i32): void {
  const wide = bits >> 4;
  const texels = changetype<usize>(atlas) + ((<i32>stamp.offset + row * <i32>stamp.width) << wide);
  const last = splat(stamp.width - 1.01);
  const mask = splatInt((1 << bits) - 1);
  const gain = splat(stamp.gain / <f32>((1 << bits) - 1));
  const bias = splat(stamp.bias);
  const step = splat(1) / splat(stamp.scale);
  const start = splat(0.5 - stamp.left) * step - splat(0.5);
  for (let x = from; x < to; x += 4) {
    const u = clamp4(ramp(x) * step + start, splat(0), last);
    const column = floor4(u);
    const pairs = gather32(texels, toInt(column) << wide);
    line.set4(x, mix(toFloat(pairs & mask), toFloat((pairs >>> bits) & mask), u - column) * gain + bias);
  }
}

/** Adds a glyph to the band's coverage. Rows of pixels between the same two rows of texels share their stretching. */
function addGlyph(
  band: Band,
  stride: i32,
  top: i32,
  bottom: i32,
  from: i32,
  to: i32,
  stamp: Stamp,
  atlas: Ints,
  bits: i32,
): void {
  const lines = band.scratch.from((band.bottom - band.top) * stride);
  const opacity = splat(stamp.opacity);
  let next = 0;
  for (let y = top; y < bottom; y++) {
    const v = min(max((<f32>y + 0.5 - stamp.top) / stamp.scale - 0.5, 0), stamp.height - 1.001);
    const row = <i32>v;
    for (next = max(next, row); next < row + 2; next++)
      stretch(lines.from((next & 1) * stride), from, to, next, stamp, atlas, bits);
    const upper = lines.from((row & 1) * stride);
    const lower = lines.from((~row & 1) * stride);
    const down = splat(v - <f32>row);
    const coverage = band.scratch.from((y - band.top) * stride);
    for (let x = from; x < to; x += 4) {
      coverage.set4(x, coverage.get4(x) + saturate(mix(upper.get4(x), lower.get4(x), down)) * opacity);
    }
  }
}

/** Sums the glyphs before painting them, so that no seam shows where they touch. */
export function glyphs(
  band: Band,
  stamps: Floats,
  count: i32,
  atlas: Ints,
  bits: i32,
  light: bool,
  paint: Paint,
): void {
  const width = band.width;
  const stride = (width + 3) & ~3;
  let least = width;
  let most = 0;
  for (let index = 0; index < count; index++) {
    const stamp = stampAt(stamps, index);
    const top = within(stamp.top, band.top, band.bottom);
    const bottom = within(stamp.top + stamp.height * stamp.scale + 1, band.top, band.bottom);
    const from = within(stamp.left, 0, width) & ~3;
    const to = within(stamp.left + stamp.width * stamp.scale + 1, 0, width);
    if (top >= bottom || from >= to) continue;
    if (most === 0) memory.fill(changetype<usize>(band.scratch), 0, ((band.bottom - band.top) * stride) << 2);
    least = min(least, from);
    most = max(most, to);
    addGlyph(band, stride, top, bottom, from, to, stamp, atlas, bits);
  }
  for (let y = band.top; y < band.bottom; y++) {
    const coverage = band.scratch.from((y - band.top) * stride);
    const row = band.row(y);
    const ink = paint.row(y);
    for (let x = least; x < most; x += 4) {
      const weight = weights(coverage.get4(x));
      if (!v128.any_true(weight)) continue;
      if (light) row.set4(x, screenPixels(row.get4(x), shade(ink.get4(x), weight)));
      else row.set4(x, blend(row.get4(x), ink.get4(x), weight));
    }
  }
}

/** Lays glyphs of premultiplied colours over the picture. */
export function colorGlyphs(band: Band, stamps: Floats, count: i32, atlas: Ints): void {
  for (let index = 0; index < count; index++) {
    const stamp = stampAt(stamps, index);
    const bottom = within(stamp.top + stamp.height * stamp.scale + 1, band.top, band.bottom);
    const from = within(stamp.left, 0, band.width) & ~3;
    const to = within(stamp.left + stamp.width * stamp.scale + 1, 0, band.width);
    const texels = changetype<usize>(atlas) + ((<i32>stamp.offset) << 1);
    const step = splat(1 / stamp.scale);
    const start = splat(0.5 - stamp.left) * step - splat(0.5);
    const opacity = weights(splat(stamp.opacity));
    for (let y = within(stamp.top, band.top, band.bottom); y < bottom; y++) {
      const v = toFixed(splat(min(max((<f32>y + 0.5 - stamp.top) / stamp.scale - 0.5, 0), stamp.height - 1)));
      const row = band.row(y);
      for (let x = from; x < to; x += 4) {
        const u = toFixed(clamp4(ramp(x) * step + start, splat(0), splat(stamp.width - 1)));
        const colors = sampleFixed(texels, (<i32>stamp.width) << 2, u, v);
        if (!v128.any_true(colors)) continue;
        const below = row.get4(x);
        const over = addPixels(multiplyPixels(below, ~alphas(colors)), colors);
        row.set4(x, blend(below, over, opacity) | splatInt(BLACK));
      }
    }
  }
}

export function panel(
  band: Band,
  left: f32,
  top: f32,
  width: f32,
  height: f32,
  rounding: f32,
  color: Color,
  opacity: f32,
): void {
  const radius = max(min(rounding, min(width, height) / 2), 0.5);
  const from = within(left - 1, 0, band.width) & ~3;
  const to = within(left + width + 2, 0, band.width);
  const bottom = within(top + height + 2, band.top, band.bottom);
  for (let y = within(top - 1, band.top, band.bottom); y < bottom; y++) {
    const row = band.row(y);
    const dy = splat(max(abs(<f32>y + 0.5 - top - height / 2) - height / 2 + radius, 0));
    for (let x = from; x < to; x += 4) {
      const dx = max4(abs4(ramp(x) + splat(0.5 - left - width / 2)) - splat(width / 2 - radius), splat(0));
      const coverage = saturate(splat(radius + 0.5) - length2(dx, dy));
      row.set4(x, blend(row.get4(x), splatInt(color), weights(coverage * splat(opacity))));
    }
  }
}
