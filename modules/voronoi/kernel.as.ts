// Each cell adds its colour, by how much of each pixel it covers, to blocks of 8 by 8 pixels. Distances are 16-bit
// numbers, so a vector is a row of a block.
import { BLACK, Cover, choose, Floats, first, max4, min4, splat, splatInt, toInt } from "tapline/kernel";
import { Cell, cellAt, MOST_EDGES, rowStart } from "./cell.as";

/** Distances are kept as whole numbers, this many to a pixel. */
const UNIT: f32 = 128;
/** Rows of sites to either side whose cells may reach a band. */
const REACH = 2;

function words(values: v128): v128 {
  const whole = toInt(values);
  return i16x8.narrow_i32x4_s(whole, whole);
}

/** What the blocks of one cell in one band need of an edge: its distance at x = 0 and how that changes. */
function noteEdge(note: Floats, edge: Floats, top: f32, inset: f32): void {
  const perX = edge.splat(0) * splat(UNIT);
  note.set4(0, splat((edge[1] * (top + 0.5) + edge[2] - inset) * UNIT));
  note.set4(4, perX);
  note.set4(8, i16x8.narrow_i32x4_s(toInt(perX * f32x4(0.5, 1.5, 2.5, 3.5)), toInt(perX * f32x4(4.5, 5.5, 6.5, 7.5))));
  note.set4(12, words(edge.splat(1) * splat(UNIT)));
}

// The places in `style` of the numbers that are the same for every cell. Each fills a vector of 16-bit words.
const BEVEL_WIDTH = 0;
const BEVEL_SLOPE = 4;
const BEVEL_FOOT = 8;

/** How much of a cell's colour eight pixels get, from 0 to 256. */
function weightAt(distance: v128, slope: v128, foot: v128): v128 {
  const inside = i16x8.max_s(distance, i16x8.splat(0));
  return i16x8.min_u(i16x8.add(inside, inside), i16x8.add(i16x8.q15mulr_sat_s(inside, slope), foot));
}

/** Adds a colour to a strip of blocks, whose weights lie block after block. */
function addStrip(out: usize, stride: i32, rows: i32, blocks: i32, weights: usize, color: u32): void {
  const red = i16x8.splat(<i16>(color & 255));
  const green = i16x8.splat(<i16>((color >>> 8) & 255));
  const blue = i16x8.splat(<i16>((color >>> 16) & 255));
  const low = i16x8.splat(255);
  for (let row = 0; row < rows; row++) {
    let from = weights + 16 * row;
    for (let at = out + row * stride, end = at + 32 * blocks; at < end; at += 32, from += 128) {
      const weight = v128.load(from);
      const first = i16x8.shr_u(i16x8.mul(weight, red), 8) | v128.andnot(i16x8.mul(weight, green), low);
      const second = i16x8.shr_u(i16x8.mul(weight, blue), 8);
      v128.store(at, i8x16.add_sat_u(v128.load(at), i16x8.shuffle(first, second, 0, 8, 1, 9, 2, 10, 3, 11)));
      v128.store(at, i8x16.add_sat_u(v128.load(at, 16), i16x8.shuffle(first, second, 4, 12, 5, 13, 6, 14, 7, 15)), 16);
    }
  }
}

function weighBlock(out: usize, x: i32, notes: Floats, edges: i32, style: Floats): void {
  const left = splat(<f32>x);
  let d0 = style.get4(BEVEL_WIDTH);
  let d1 = d0;
  let d2 = d0;
  let d3 = d0;
  let d4 = d0;
  let d5 = d0;
  let d6 = d0;
  let d7 = d0;
  for (let edge = 0; edge < edges; edge++) {
    const note = notes.from(16 * edge);
    const down = note.get4(12);
    let distance = i16x8.add_sat_s(words(note.get4(0) + note.get4(4) * left), note.get4(8));
    d0 = i16x8.min_s(d0, distance);
    distance = i16x8.add_sat_s(distance, down);
    d1 = i16x8.min_s(d1, distance);
    distance = i16x8.add_sat_s(distance, down);
    d2 = i16x8.min_s(d2, distance);
    distance = i16x8.add_sat_s(distance, down);
    d3 = i16x8.min_s(d3, distance);
    distance = i16x8.add_sat_s(distance, down);
    d4 = i16x8.min_s(d4, distance);
    distance = i16x8.add_sat_s(distance, down);
    d5 = i16x8.min_s(d5, distance);
    distance = i16x8.add_sat_s(distance, down);
    d6 = i16x8.min_s(d6, distance);
    distance = i16x8.add_sat_s(distance, down);
    d7 = i16x8.min_s(d7, distance);
  }
  const slope = style.get4(BEVEL_SLOPE);
  const foot = style.get4(BEVEL_FOOT);
  v128.store(out, weightAt(d0, slope, foot));
  v128.store(out, weightAt(d1, slope, foot), 16);
  v128.store(out, weightAt(d2, slope, foot), 32);
  v128.store(out, weightAt(d3, slope, foot), 48);
  v128.store(out, weightAt(d4, slope, foot), 64);
  v128.store(out, weightAt(d5, slope, foot), 80);
  v128.store(out, weightAt(d6, slope, foot), 96);
  v128.store(out, weightAt(d7, slope, foot), 112);
}

function drawCell(band: Cover, cell: Cell, inset: f32, reach: f32, style: Floats): void {
  if (cell.top > <f32>band.bottom || cell.bottom < <f32>band.top - 1) return;
  const top = max(band.top, <i32>(cell.top - 0.5));
  const bottom = min(band.bottom, <i32>(cell.bottom + 1.5));
  if (top >= bottom) return;
  const notes = style.from(12);
  const weights = changetype<usize>(notes.from(16 * MOST_EDGES));
  // Each edge narrows the columns that these rows can touch.
  let least = splat(cell.left - 1);
  let most = splat(cell.right + 1);
  for (let index = 0; index < cell.edgeCount; index++) {
    const edge = cell.edge(index);
    const deepest = max4(edge.splat(1) * splat(<f32>top + 0.5), edge.splat(1) * splat(<f32>bottom - 0.5));
    const crossing = (splat(inset) - deepest - edge.splat(2)) / edge.splat(0);
    least = max4(choose(edge.splat(0) > splat(0), crossing, least), least);
    most = min4(choose(edge.splat(0) < splat(0), crossing, most), most);
  }
  const from = max(<i32>(first(least) + 0.5), 0);
  const to = min(<i32>(first(most) + 0.5), band.width);
  if (from >= to) return;
  const length = (to - from + 7) & ~7;
  const start = min(from, ((band.width + 7) & ~7) - length);
  const xs = f32x4(<f32>start, <f32>(start + length), <f32>start, <f32>(start + length));
  const ys = f32x4(<f32>top, <f32>top, <f32>bottom, <f32>bottom);
  let edges = 0;
  for (let index = 0; index < cell.edgeCount; index++) {
    const edge = cell.edge(index);
    noteEdge(notes.from(16 * edges), edge, <f32>top, inset);
    // An edge whose bevel reaches no corner of the strip is left out.
    edges += <i32>v128.any_true(edge.splat(0) * xs + edge.splat(1) * ys + edge.splat(2) < splat(inset + reach));
  }
  for (let x = 0; x < length; x += 8) weighBlock(weights + 16 * x, start + x, notes, edges, style);
  addStrip(changetype<usize>(band.row(top).from(start)), band.stride, bottom - top, length >> 3, weights, cell.color);
}

/** `border` and `bevelWidth` are in pixels, and `bevel` is from 0 to 1. */
export function drawCells(
  band: Cover,
  shapes: Floats,
  count: i32,
  rows: i32,
  border: f32,
  bevel: f32,
  bevelWidth: f32,
): void {
  const width = band.width;
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    for (let x = 0; x < width; x += 8) {
      out.set4(x, splatInt(BLACK));
      out.set4(x + 4, splatInt(BLACK));
    }
  }
  const style = band.scratch;
  const reach = min<f32>(max<f32>(bevelWidth, 2.1), 200) * UNIT;
  const drop = floor(bevel * 256);
  style.set4(BEVEL_WIDTH, words(splat(reach)));
  style.set4(BEVEL_SLOPE, words(splat((drop * 32768) / reach)));
  style.set4(BEVEL_FOOT, words(splat(256 - drop)));
  const inset = min<f32>(border, 1000) / 2 - 0.5;
  const firstRow = max((band.top * rows) / band.height - REACH, 0);
  const lastRow = min((band.bottom * rows) / band.height + REACH + 1, rows);
  const end = rowStart(lastRow, count, rows);
  for (let index = rowStart(firstRow, count, rows); index < end; index++)
    drawCell(band, cellAt(shapes, index), inset, reach / UNIT, style);
}
