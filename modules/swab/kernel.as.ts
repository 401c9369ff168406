import {
  BAND_ROWS,
  Color,
  Cover,
  dither,
  Floats,
  floor4,
  fract,
  Ints,
  max4,
  min4,
  mix,
  packLevels,
  splat,
  splatInt,
  toInt,
} from "tapline/kernel";
import { BLUE, BODY, findNodes, GREEN, HEIGHT, Look, NODE_FLOATS, PLANE, RED } from "./nodes.as";

export { NOISE_PERIOD } from "tapline/kernel";

// All but the veils' edges changes slowly. In a large picture it is worked out at nodes, every fourth pixel of a band's
// first row and of the row after its last. A cell between four nodes is shaded pixel by pixel only near an edge, and
// elsewhere its corners' colours are interpolated. In a small picture each pixel is a node.

/** Nodes are apart where a pixel is at most this much of a feature. An edge then strays by under a quarter of a pixel. */
const FINE_PIXEL: f32 = 1 / <f32>350;
/** The level of a veil's colour, and of its edge at a glow of 1. */
const LIGHT: f32 = 150;
/** A bound, in levels, on how far interpolating strays. What is measured stays within about half of it. */
const MOST_ERROR: f32 = 2;
/** Corners' colours are counted in 64ths of a level. */
const FRACTION_BITS = 6;

/** The levels of four pixels. */
@unmanaged
class Levels {
  red: v128;
  green: v128;
  blue: v128;

  @inline shade(look: Look, height: v128, body: v128, red: v128, green: v128, blue: v128, noise: v128): void {
    const half = splat(look.softness * 0.5);
    const across = fract(height - half);
    const rise = min4(across + half, splat(1));
    const edge = min4((splat(1) - across) * splat(look.steepness), splat(LIGHT * look.glow));
    const square = rise * rise;
    const fourth = square * square;
    const eighth = fourth * fourth;
    const light = splat(LIGHT) + square * edge * splat(4 / <f32>3);
    const white = eighth * eighth * edge * body + noise;
    this.red = red * light + white;
    this.green = green * light + white;
    this.blue = blue * light + white;
  }

  @inline shadeNodes(look: Look, at: Floats, noise: v128): void {
    this.shade(look, at.get4(HEIGHT), at.get4(BODY), at.get4(RED), at.get4(GREEN), at.get4(BLUE), noise);
  }

  @inline get pixels(): v128 {
    return packLevels(this.red, this.green, this.blue);
  }
}

function fractions(levels: v128): v128 {
  return toInt(max4(levels, splat(0)) * splat(<f32>(1 << FRACTION_BITS)));
}

/** Gives each node its colour, as four channels of 16 bits. */
function colorNodes(colors: Ints, nodes: Floats, count: i32, look: Look, levels: Levels): void {
  for (let at = 0; at < count; at += 4) {
    levels.shadeNodes(look, nodes.from(at), splat(0));
    const redBlue = i16x8.narrow_i32x4_s(fractions(levels.red), fractions(levels.blue));
    const greenAlpha = i16x8.narrow_i32x4_s(fractions(levels.green), splatInt(255 << FRACTION_BITS));
    const first = i16x8.shuffle(redBlue, greenAlpha, 0, 8, 1, 9, 2, 10, 3, 11);
    const second = i16x8.shuffle(redBlue, greenAlpha, 4, 12, 5, 13, 6, 14, 7, 15);
    colors.set4(2 * at, i32x4.shuffle(first, second, 0, 4, 1, 5));
    colors.set4(2 * at + 4, i32x4.shuffle(first, second, 2, 6, 3, 7));
  }
}

/** Four pixels' values in a row of one plane of a cell. */
function rowOfCell(nodes: Floats, plane: i32): v128 {
  return mix(nodes.splat(plane), nodes.splat(plane + 1), f32x4(0, 0.25, 0.5, 0.75));
}

/** Lists the cells that hold an edge, or in which its glow rises too steeply, and gives their number. */
function listRoughCells(list: Ints, top: Floats, cells: i32, look: Look): i32 {
  const bottom = top.from(NODE_FLOATS);
  const half = splat(look.softness * 0.5);
  let count = 0;
  for (let cell = 0; cell < cells; cell += 4) {
    const a = top.get4(HEIGHT + cell);
    const b = top.get4(HEIGHT + cell + 1);
    const c = bottom.get4(HEIGHT + cell);
    const d = bottom.get4(HEIGHT + cell + 1);
    const lowest = min4(min4(a, b), min4(c, d));
    const highest = max4(max4(a, b), max4(c, d));
    const rise = highest - floor4(lowest - half);
    const fourth = rise * rise * (rise * rise);
    // An eighth of the second derivative of the white's rise¹⁶ and of the light's rise².
    const bend = fourth * fourth * fourth * (rise * rise) * top.get4(BODY + cell) * splat(30) + splat(0.5);
    const error = (highest - lowest) * (highest - lowest) * bend * splat(LIGHT * abs(look.glow));
    const rough = i32x4.bitmask((rise > splat(1) - half) | (error > splat(MOST_ERROR)));
    for (let lane = 0; lane < min(4, cells - cell); lane++) {
      list[count] = cell + lane;
      count += (rough >> lane) & 1;
    }
  }
  return count;
}

/** Two pixels' colours from a node towards the next: the first two, or the last. */
function pairOfCell(colors: Ints, isLast: bool): v128 {
  const nodes = colors.get4(0);
  const middle = i16x8.avgr_u(nodes, i64x2.shuffle(nodes, nodes, 1, 0));
  const quarters = i16x8.avgr_u(nodes, middle);
  return isLast ? i64x2.shuffle(middle, quarters, 1, 3) : i64x2.shuffle(nodes, quarters, 0, 2);
}

/** `noises` holds the dither of a row's two pairs of pixels, for each row. */
function interpolateCells(band: Cover, top: Ints, bottom: Ints, noises: Ints): void {
  const first = band.row(band.top);
  const pitch = band.stride >> 2;
  const rows = band.bottom - band.top;
  for (let x = 0; x < band.width; x += 4) {
    let left = pairOfCell(top.from(x >> 1), false);
    let right = pairOfCell(top.from(x >> 1), true);
    const leftStep = i16x8.shr_s(i16x8.sub(pairOfCell(bottom.from(x >> 1), false), left), 3);
    const rightStep = i16x8.shr_s(i16x8.sub(pairOfCell(bottom.from(x >> 1), true), right), 3);
    for (let row = 0; row < rows; row++) {
      const low = i16x8.shr_s(i16x8.add_sat_s(left, noises.get4(8 * row)), FRACTION_BITS);
      const high = i16x8.shr_s(i16x8.add_sat_s(right, noises.get4(8 * row + 4)), FRACTION_BITS);
      first.set4(row * pitch + x, i8x16.narrow_i16x8_u(low, high));
      left = i16x8.add(left, leftStep);
      right = i16x8.add(right, rightStep);
    }
  }
}

function fillNoises(noises: Ints, top: i32): void {
  for (let row = 0; row < BAND_ROWS; row++) {
    const noise = fractions(dither(top + row) + splat(0.5));
    const twice = noise | (noise << 16);
    noises.set4(8 * row, i32x4.shuffle(twice, twice, 0, 0, 1, 1));
    noises.set4(8 * row + 4, i32x4.shuffle(twice, twice, 2, 2, 3, 3));
  }
}

function stepOf(top: Floats, plane: i32): v128 {
  return (rowOfCell(top.from(NODE_FLOATS), plane) - rowOfCell(top, plane)) * splat(1 / <f32>BAND_ROWS);
}

function shadeCell(band: Cover, cell: i32, nodes: Floats, look: Look, levels: Levels): void {
  const top = nodes.from(cell);
  let height = rowOfCell(top, HEIGHT);
  let body = rowOfCell(top, BODY);
  let red = rowOfCell(top, RED);
  let green = rowOfCell(top, GREEN);
  let blue = rowOfCell(top, BLUE);
  const heightStep = stepOf(top, HEIGHT);
  const bodyStep = stepOf(top, BODY);
  const redStep = stepOf(top, RED);
  const greenStep = stepOf(top, GREEN);
  const blueStep = stepOf(top, BLUE);
  for (let y = band.top; y < band.bottom; y++) {
    levels.shade(look, height, body, red, green, blue, dither(y));
    band.row(y).set4(cell << 2, levels.pixels);
    height = height + heightStep;
    body = body + bodyStep;
    red = red + redStep;
    green = green + greenStep;
    blue = blue + blueStep;
  }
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
  const look = changetype<Look>(band.scratch);
  look.seed = seed;
  look.depth = depth;
  look.slide = slide;
  look.scale = scale;
  look.folds = folds;
  look.glow = glow;
  look.first = first;
  look.second = second;
  look.third = third;
  // A veil ends in an edge about two pixels wide, where the noise is steepest.
  look.softness = min<f32>(abs(folds * scale) * band.pixel * 2.5 + 0.012, 0.5);
  look.steepness = (LIGHT * glow) / look.softness;
  const levels = changetype<Levels>(band.scratch.from(16));
  const nodes = band.scratch.from(32);
  if (abs(scale) * band.pixel > FINE_PIXEL) {
    for (let y = band.top; y < band.bottom; y++) {
      findNodes(nodes, band, y, width, 1, look);
      for (let x = 0; x < width; x += 4) {
        levels.shadeNodes(look, nodes.from(x), dither(y));
        band.row(y).set4(x, levels.pixels);
      }
    }
    return;
  }
  const cells = (width + 3) >> 2;
  const colors = changetype<Ints>(nodes.from(2 * NODE_FLOATS));
  const noises = colors.from(2 * PLANE);
  const rough = noises.from(8 * BAND_ROWS);
  for (let edge = 0; edge < 2; edge++) {
    findNodes(nodes.from(edge * NODE_FLOATS), band, band.top + edge * BAND_ROWS, cells + 1, 4, look);
    colorNodes(colors.from(edge * PLANE), nodes.from(edge * NODE_FLOATS), cells + 1, look, levels);
  }
  fillNoises(noises, band.top);
  interpolateCells(band, colors, colors.from(PLANE), noises);
  const roughCount = listRoughCells(rough, nodes, cells, look);
  for (let index = 0; index < roughCount; index++) shadeCell(band, rough[index], nodes, look, levels);
}
