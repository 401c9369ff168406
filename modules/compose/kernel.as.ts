import { addPixels, blend, Cover, multiplyPixels, Rows, screenPixels, splat, weights } from "tapline/kernel";

const NORMAL = 0;
const ADD = 1;
const MULTIPLY = 2;
const SCREEN = 3;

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
