import {
  Band,
  BLACK,
  Cover,
  choose,
  cosTurns,
  Floats,
  hash,
  Ints,
  Paint,
  splat,
  splatInt,
  Texture,
  toInt,
  unit,
} from "tapline/kernel";

// The kinds of fill. A mixed cell picks one of the first four.
export const COLOR = 0;
export const SAMPLED = 1;
export const TEXTURED = 2;
export const RANDOM = 3;
export const MIXED = 4;
export const CLEAR = 5;
export const MODULE = 6;

// A cell's ink is an opaque pixel, or one of these.
const KEEP: u32 = 0;
const FROM_TEXTURE: u32 = 1;
const FROM_TILE: u32 = 2;

@unmanaged
export class Rules {
  /** Whole cells by which the pattern is moved. */
  left: i32;
  top: i32;
  seed: u32;
  patternSeed: u32;
  scattered: i32;
  /** Odd where the filled cells and the others are swapped. */
  swaps: i32;
  clear: i32;
  fill: i32;
  clearColor: u32;
  fillColor: u32;
  hasBelow: i32;
  hasTexture: i32;
}

/** The first pixel of a cell. Edges fall on whole pixels, so they are sharp and straight. */
function edgeOf(cell: i32, origin: f32, side: f32): i32 {
  return <i32>ceil(<f64>origin + <f64>cell * <f64>side - 0.5);
}

function cellOf(pixel: i32, origin: f32, side: f32): i32 {
  const cell = <i32>floor((<f64>pixel + 0.5 - <f64>origin) / <f64>side);
  return cell + <i32>(edgeOf(cell + 1, origin, side) <= pixel) - <i32>(edgeOf(cell, origin, side) > pixel);
}

function randomColor(bits: u32): u32 {
  const waves = cosTurns(splat(unit(bits) * 0.75) + f32x4(0.8, 0.1, 0.4, 0));
  const levels = toInt(
    (waves * f32x4(135, 100, 110, 0) + f32x4(150, 135, 170, 0)) * splat(0.7 + 0.3 * unit(hash(bits))),
  );
  const words = i16x8.narrow_i32x4_s(levels, levels);
  return i32x4.extract_lane(i8x16.narrow_i16x8_u(words, words), 0) | BLACK;
}

/** `x` and `y` are the pixel that a sample is taken from. What cannot be sampled or textured takes its colour. */
function inkOf(rules: Rules, column: i32, row: i32, below: Texture, x: i32, y: i32): u32 {
  const place: u32 = column * 0x9e3779b1 + row * 0x7feb352d;
  const odd = rules.scattered ? <i32>hash(rules.patternSeed + place) : column + row + 1;
  const filled = (odd + rules.swaps) & 1;
  let kind = filled ? rules.fill : rules.clear;
  if (kind === MIXED) kind = hash(~rules.seed + place) & 3;
  if (kind === CLEAR) return KEEP;
  if (kind === MODULE) return FROM_TILE;
  if (kind === RANDOM) return randomColor(hash(rules.seed ^ place));
  if (kind === TEXTURED && rules.hasTexture) return FROM_TEXTURE;
  if (kind === SAMPLED && rules.hasBelow) {
    return below.row(min(max(y, 0), below.height - 1))[min(max(x, 0), below.width - 1)];
  }
  return filled ? rules.fillColor : rules.clearColor;
}

/** Spreads a row of cells over a line of pixels. `starts` gets the first pixel of each tile; gives their number. */
function layOut(line: Ints, starts: Ints, width: i32, rules: Rules, row: i32, grid: Floats, below: Texture): i32 {
  const side = grid[2];
  const middleY = edgeOf(row, grid[1] + side / 2, side);
  let tiles = 0;
  let column = cellOf(0, grid[0], side);
  for (let from = edgeOf(column, grid[0], side); from < width; column++) {
    const to = edgeOf(column + 1, grid[0], side);
    const ink = inkOf(rules, column - rules.left, row - rules.top, below, (from + to) >> 1, middleY);
    for (let x = max(from, 0); x < min(to, width); x += 8) {
      line.set4(x, splatInt(ink));
      line.set4(x + 4, splatInt(ink));
    }
    if (ink === FROM_TILE) starts[tiles++] = from;
    from = to;
  }
  return tiles;
}

function repeatTile(out: Ints, width: i32, starts: Ints, count: i32, tile: Texture, y: i32): void {
  const source = tile.row(min(y, tile.height - 1));
  for (let index = 0; index < count; index++) {
    const start = starts[index];
    const end = min(start + tile.width, width);
    for (let x = max(start, 0); x < end; x += 4) out.set4(x, source.get4(x - start));
  }
}

/** `grid` holds the x and y of the corner of cell (0, 0), then the side of a cell, all in pixels. */
function drawCells(
  band: Band,
  onBlack: bool,
  rules: Rules,
  grid: Floats,
  below: Texture,
  tile: Texture,
  paint: Paint,
): void {
  const width = band.width;
  const side = grid[2];
  const room = ((width + 15) & ~15) + 16;
  const line = changetype<Ints>(band.scratch);
  const tiled = line.from(room);
  const starts = tiled.from(room);
  const flat = !rules.hasTexture && rules.fill !== MODULE;
  for (let y = band.top; y < band.bottom; ) {
    const row = cellOf(y, grid[1], side);
    const top = edgeOf(row, grid[1], side);
    const tiles = layOut(line, starts, width, rules, row, grid, below);
    for (const end = min(max(edgeOf(row + 1, grid[1], side), y + 1), band.bottom); y < end; y++) {
      const out = band.row(y);
      if (flat && onBlack) {
        for (let x = 0; x < width; x += 16) {
          const from = changetype<usize>(line.from(x));
          const to = changetype<usize>(out.from(x));
          v128.store(to, v128.load(from) | splatInt(BLACK));
          v128.store(to, v128.load(from, 16) | splatInt(BLACK), 16);
          v128.store(to, v128.load(from, 32) | splatInt(BLACK), 32);
          v128.store(to, v128.load(from, 48) | splatInt(BLACK), 48);
        }
      } else if (flat) {
        for (let x = 0; x < width; x += 4) out.set4(x, choose(line.get4(x) >> 31, line.get4(x), out.get4(x)));
      } else {
        repeatTile(tiled, width, starts, tiles, tile, max(y - top, 0));
        const texture = paint.row(y);
        for (let x = 0; x < width; x += 4) {
          const ink = line.get4(x);
          const kept = choose(ink >> 31, ink, onBlack ? splatInt(BLACK) : out.get4(x));
          const textured = choose(i32x4.eq(ink, splatInt(FROM_TEXTURE)), texture.get4(x), kept);
          out.set4(x, choose(i32x4.eq(ink, splatInt(FROM_TILE)), tiled.get4(x), textured));
        }
      }
    }
  }
}

export function cells(band: Band, rules: Ints, grid: Floats, below: Texture, tile: Texture, paint: Paint): void {
  drawCells(band, false, changetype<Rules>(rules), grid, below, tile, paint);
}

export function cellsOnBlack(
  band: Cover,
  rules: Ints,
  grid: Floats,
  below: Texture,
  tile: Texture,
  paint: Paint,
): void {
  drawCells(band, true, changetype<Rules>(rules), grid, below, tile, paint);
}
