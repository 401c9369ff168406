import {
  abs4,
  addPixels,
  alphas,
  Band,
  BLACK,
  Bytes,
  Cover,
  exp2,
  first,
  floor4,
  Ints,
  max4,
  min4,
  mix,
  multiplyPixels,
  Paint,
  Rows,
  ramp,
  Slice,
  smooth,
  splat,
  splatInt,
  Texture,
  toFloat,
  toInt,
  weights,
} from "tapline/kernel";
import { cellAt, SIDE } from "./cell.as";

/** Steps in which a cell turns from one colour to the next. */
const TURNING: f32 = 7;

function channelsOf(palette: Ints, player: i32): v128 {
  return toFloat(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(palette.splat(player))));
}

/** A pixel for each cell, multiplied by its alpha unless it is to be `opaque`. `afterglow` is in steps. */
export function colorCells(band: Cover, cells: Bytes, palette: Ints, afterglow: f32, embers: f32, opaque: bool): void {
  for (let y = band.top; y < band.bottom; y++) {
    for (let x = 0; x < SIDE; x++) {
      const cell = cellAt(cells, y * SIDE + x);
      const age = splat(<f32>cell.age);
      const turned = smooth((age + splat(1)) / splat(TURNING));
      const heat = exp2(max4(-age / splat(afterglow + 0.001), splat(-20))) * turned;
      const color = mix(channelsOf(palette, cell.former), channelsOf(palette, cell.owner), turned);
      const levels = toInt(color * mix(splat(embers), splat(1.1), heat) + heat * heat * heat * splat(110));
      const words = i16x8.narrow_i32x4_s(levels, levels);
      band.row(y)[x] = i32x4.extract_lane(i8x16.narrow_i16x8_u(words, words), 0) | (opaque ? BLACK : 0);
    }
  }
}

/** Where pixels' centres lie, in cells. */
function placesOf(pixel: v128, pixels: i32): v128 {
  return min4((pixel + splat(0.5)) * splat(<f32>SIDE / <f32>pixels), splat(<f32>SIDE - 0.001));
}

/** The brightness across a tile. It is highest in the middle, and loses the share of each pixel that the gap takes. */
function profile(places: v128, pixels: i32, gap: f32): v128 {
  const fromMiddle = abs4(places - floor4(places) - splat(0.5));
  const fromEdge = (splat(0.5) - fromMiddle) * splat(<f32>pixels / <f32>SIDE);
  const inGap = min4(fromEdge + splat(0.5), splat(gap / 2)) - max4(fromEdge - splat(0.5), splat(-gap / 2));
  return (splat(1) - max4(inGap, splat(0))) * (splat(1) - fromMiddle * fromMiddle * splat(0.9));
}

/** For each four pixels, their cells and then their weights. */
export function planColumns(_: Slice, columns: Ints, width: i32, gap: f32): void {
  for (let x = 0; x < width; x += 4) {
    const places = placesOf(ramp(x), width);
    columns.set4(2 * x, toInt(floor4(places)));
    columns.set4(2 * x + 4, weights(profile(places, width, gap)));
  }
}

function scaled(channels: v128, weight: v128): v128 {
  return i16x8.shr_u(i16x8.mul(channels, weight), 8);
}

export function tiles(band: Cover, grid: Texture, columns: Ints, gap: f32, opaque: bool): void {
  const width = band.width;
  const low = i16x8.splat(255);
  const alpha = splatInt(opaque ? BLACK : 0);
  // A row of cells at the picture's width: the even channels of four pixels, then the odd ones.
  const line = band.scratch;
  let inLine = -1;
  for (let y = band.top; y < band.bottom; y++) {
    const place = placesOf(splat(<f32>y), band.height);
    if (<i32>first(place) !== inLine) {
      inLine = <i32>first(place);
      const cells = grid.row(inLine);
      for (let x = 0; x < width; x += 4) {
        const pixels = cells.gather(columns.get4(2 * x));
        line.set4(2 * x, scaled(pixels & low, columns.get4(2 * x + 4)));
        line.set4(2 * x + 4, scaled(i16x8.shr_u(pixels, 8), columns.get4(2 * x + 4)));
      }
    }
    const weight = weights(profile(place, band.height, gap));
    const out = band.row(y);
    for (let x = 0; x < width; x += 4) {
      out.set4(x, scaled(line.get4(2 * x), weight) | v128.andnot(i16x8.mul(line.get4(2 * x + 4), weight), low) | alpha);
    }
  }
}

export function overlay(band: Band, layer: Rows, paint: Paint): void {
  const width = band.width;
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const over = layer.row(y);
    const ink = paint.row(y);
    for (let x = 0; x < width; x += 4) {
      const pixels = over.get4(x);
      out.set4(x, addPixels(multiplyPixels(out.get4(x), ~alphas(pixels)), multiplyPixels(pixels, ink.get4(x))));
    }
  }
}
