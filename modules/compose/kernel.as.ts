import {
  addPixels,
  Band,
  BLACK,
  blend,
  Cover,
  choose,
  multiplyPixels,
  Rows,
  screenPixels,
  splat,
  splatInt,
  weights,
} from "tapline/kernel";

const NORMAL = 0;
const ADD = 1;
const MULTIPLY = 2;
const SCREEN = 3;
const OVERLAY = 4;
const DIFFERENCE = 5;
const LIGHTEN = 6;
const DARKEN = 7;
const SUBTRACT = 8;

function combine(mode: i32, below: v128, layer: v128): v128 {
  if (mode === ADD) return addPixels(below, layer);
  if (mode === MULTIPLY) return multiplyPixels(below, layer);
  return mode === SCREEN ? screenPixels(below, layer) : layer;
}

function merge(band: Cover, mode: i32, below: Rows, layer: Rows, opacity: f32): void {
  const weight = weights(splat(opacity));
  const width = band.width;
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const under = below.row(y);
    const over = layer.row(y);
    for (let x = 0; x < width; x += 4) {
      const pixels = under.get4(x);
      out.set4(x, blend(pixels, combine(mode, pixels, over.get4(x)), weight));
    }
  }
}

export function normal(band: Cover, below: Rows, layer: Rows, opacity: f32): void {
  merge(band, NORMAL, below, layer, opacity);
}

export function add(band: Cover, below: Rows, layer: Rows, opacity: f32): void {
  merge(band, ADD, below, layer, opacity);
}

export function multiply(band: Cover, below: Rows, layer: Rows, opacity: f32): void {
  merge(band, MULTIPLY, below, layer, opacity);
}

export function screen(band: Cover, below: Rows, layer: Rows, opacity: f32): void {
  merge(band, SCREEN, below, layer, opacity);
}

/** A blend times the layer's alpha. The layer's colour has been multiplied by that already. */
function combineCovered(mode: i32, below: v128, color: v128, alpha: v128): v128 {
  if (mode === OVERLAY) {
    const darker = multiplyPixels(addPixels(below, below), color);
    const lighter = i8x16.sub_sat_u(alpha, multiplyPixels(addPixels(~below, ~below), i8x16.sub_sat_u(alpha, color)));
    return choose(i8x16.lt_u(below, i8x16.splat(-128)), darker, lighter);
  }
  const covered = multiplyPixels(below, alpha);
  if (mode === LIGHTEN) return i8x16.max_u(covered, color);
  if (mode === DARKEN) return i8x16.min_u(covered, color);
  const rest = i8x16.sub_sat_u(covered, color);
  return mode === SUBTRACT ? rest : rest | i8x16.sub_sat_u(color, covered);
}

/** Blends a layer where it covers the picture, so that its soft edges fade from the blend to what is below. */
function mergeLayer(band: Band, mode: i32, layer: Rows, through: Rows, opacity: f32): void {
  const weight = weights(splat(opacity));
  const width = band.width;
  for (let y = band.top; y < band.bottom; y++) {
    const row = band.row(y);
    const colors = layer.row(y);
    const shown = through.row(y);
    for (let x = 0; x < width; x += 4) {
      const below = row.get4(x);
      const color = colors.get4(x);
      // Added light hides nothing, and counts as white that covers a part.
      const alpha = i8x16.max_u(~shown.get4(x), color);
      const uncovered = i8x16.sub_sat_u(below, multiplyPixels(below, alpha));
      const merged = addPixels(uncovered, combineCovered(mode, below, color, alpha)) | splatInt(BLACK);
      row.set4(x, blend(below, merged, weight));
    }
  }
}

export function overlay(band: Band, layer: Rows, through: Rows, opacity: f32): void {
  mergeLayer(band, OVERLAY, layer, through, opacity);
}

export function difference(band: Band, layer: Rows, through: Rows, opacity: f32): void {
  mergeLayer(band, DIFFERENCE, layer, through, opacity);
}

export function lighten(band: Band, layer: Rows, through: Rows, opacity: f32): void {
  mergeLayer(band, LIGHTEN, layer, through, opacity);
}

export function darken(band: Band, layer: Rows, through: Rows, opacity: f32): void {
  mergeLayer(band, DARKEN, layer, through, opacity);
}

export function subtract(band: Band, layer: Rows, through: Rows, opacity: f32): void {
  mergeLayer(band, SUBTRACT, layer, through, opacity);
}
