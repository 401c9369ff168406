import {
  abs4,
  BAND_ROWS,
  Color,
  Cover,
  colorLoop,
  Floats,
  fract,
  Ints,
  log2,
  lookUpRow,
  max4,
  mix,
  ramp,
  Slice,
  splat,
  splatInt,
  toFloat,
  toInt,
} from "tapline/kernel";
import { finish, LEAD, launch, originOf, SHADES_AN_ITERATION } from "./orbits.as";

export { ITERATIONS_A_PASS, SHADES_AN_ITERATION } from "./orbits.as";

// Away from the set the count is smooth. It is worked out at nodes, the corners of cells of 4 by 4 pixels. Only the cells
// where it bends are iterated pixel by pixel, and the others are interpolated.

const CELL = 4;
const NODE_ROWS = BAND_ROWS / CELL + 1;

export function fillPalette(
  shades: Slice,
  palette: Ints,
  lapsAnIteration: f32,
  shift: f32,
  shadow: Color,
  body: Color,
  light: Color,
  accent: Color,
): void {
  for (let index = shades.from; index < shades.to; index += 4) {
    const rough = ramp(index) * splat(1 / <f32>SHADES_AN_ITERATION) - splat(<f32>LEAD);
    // A float's bits run straight between powers of two; this restores the logarithm's curve.
    const mantissa = fract(-rough);
    const count = rough + mantissa - log2(splat(1) + mantissa);
    const turns = (count + splat(1)) * splat(lapsAnIteration) + splat(shift);
    palette.set4(index, colorLoop(turns, shadow, body, light, accent));
  }
}

/** Where a band's pixels lie in the complex plane: its first row's middle, and the step across. Down is (y, −x) of that. */
@unmanaged
class View {
  x: f32;
  y: f32;
  stepX: f32;
  stepY: f32;

  @inline xAt(columns: v128, row: i32): v128 {
    return splat(this.x + this.stepY * <f32>row) + columns * splat(this.stepX);
  }

  @inline yAt(columns: v128, row: i32): v128 {
    return splat(this.y - this.stepX * <f32>row) + columns * splat(this.stepY);
  }
}

/** Fills rows of `pitch` nodes with their shades. A row starts one node left of the picture. */
function findNodes(
  nodes: Floats,
  pitch: i32,
  view: View,
  middle: f32,
  passes: i32,
  constant: Floats,
  orbits: Floats,
): void {
  const noPalette = changetype<Ints>(0);
  const origin = originOf(noPalette, 1);
  const stepX = view.stepX * 4 * <f32>CELL;
  const stepY = view.stepY * 4 * <f32>CELL;
  const shades = changetype<Ints>(nodes);
  let end = orbits;
  for (let row = 0; row < NODE_ROWS; row++) {
    for (let node = 0; node < pitch; node += 8) {
      const columns = ramp(node - 1) * splat(<f32>CELL) - splat(middle);
      const x = view.xAt(columns, row * CELL);
      const y = view.yAt(columns, row * CELL);
      end = launch(end, x, y, stepX, stepY, constant, origin, shades, shades.from(4), row * pitch + node);
    }
  }
  finish(orbits, end, passes, constant, noPalette, shades, shades.from(4));
  for (let at = 0; at < NODE_ROWS * pitch; at += 4) nodes.set4(at, toFloat(shades.get4(at) >> 2));
}

function bend(before: v128, here: v128, after: v128): v128 {
  return abs4(before + after - here - here);
}

/** How much the count bends at four columns of nodes, each taken over the whole band. */
function bendAt(nodes: Floats, pitch: i32): v128 {
  let most = bend(nodes.get4(0), nodes.get4(pitch), nodes.get4(2 * pitch));
  for (let at = 0; at < NODE_ROWS * pitch; at += pitch) {
    most = max4(most, bend(nodes.get4(at - 1), nodes.get4(at), nodes.get4(at + 1)));
  }
  return most;
}

/** Lists the first column of each cell that bends too much to be interpolated, and gives their number. */
function listRoughCells(list: Ints, nodes: Floats, pitch: i32, cells: i32, mostBend: f32): i32 {
  let count = 0;
  for (let cell = 0; cell < cells; cell += 4) {
    const rough = i32x4.bitmask(
      max4(bendAt(nodes.from(cell), pitch), bendAt(nodes.from(cell + 1), pitch)) > splat(mostBend),
    );
    for (let lane = 0; lane < min(4, cells - cell); lane++) {
      list[count] = (cell + lane) * CELL;
      count += (rough >> lane) & 1;
    }
  }
  return count;
}

/** Fills a row of a band with the palette's addresses, as its nodes give them. */
function interpolate(out: Ints, line: Floats, nodes: Floats, pitch: i32, cells: i32, row: i32, palette: Ints): void {
  const above = nodes.from((row / CELL) * pitch);
  const down = splat(<f32>(row % CELL) / <f32>CELL);
  for (let at = 0; at <= cells; at += 4) line.set4(at, mix(above.get4(at), above.get4(pitch + at), down));
  const across = f32x4(0, 0.25, 0.5, 0.75);
  const first = splatInt(changetype<i32>(palette));
  for (let cell = 0; cell < cells; cell++) {
    out.set4(cell * CELL, i32x4.add(first, toInt(mix(line.splat(cell), line.splat(cell + 1), across)) << 2));
  }
}

/** `mostBend` is the second difference between nodes, in shades, up to which a cell is interpolated. */
export function julia(
  band: Cover,
  palette: Ints,
  passes: i32,
  constant: Floats,
  center: Floats,
  stepX: f32,
  stepY: f32,
  middleRow: f32,
  mostBend: f32,
): void {
  const width = (band.width + 7) & ~7;
  const cells = width / CELL;
  const pitch = (cells + 13) & ~7;
  const middle = <f32>(band.width - 1) / 2;
  const view = changetype<View>(band.scratch);
  const upper = changetype<Ints>(band.scratch.from(4));
  const lower = upper.from(width);
  const rough = lower.from(width);
  const line = changetype<Floats>(rough.from(pitch));
  const nodes = line.from(pitch);
  const orbits = nodes.from(NODE_ROWS * pitch);
  view.x = center[0] + (<f32>band.top - middleRow) * stepY;
  view.y = center[1] - (<f32>band.top - middleRow) * stepX;
  view.stepX = stepX;
  view.stepY = stepY;
  findNodes(nodes, pitch, view, middle, passes, constant, orbits);
  const roughCount = listRoughCells(rough, nodes.from(1), pitch, cells, mostBend);
  const origin = originOf(palette, 1);
  for (let row = 0; band.top + row < band.bottom; row += 2) {
    interpolate(upper, line, nodes.from(1), pitch, cells, row, palette);
    interpolate(lower, line, nodes.from(1), pitch, cells, row + 1, palette);
    let end = orbits;
    for (let index = 0; index < roughCount; index++) {
      const columns = ramp(rough[index]) - splat(middle);
      const x = view.xAt(columns, row);
      end = launch(end, x, view.yAt(columns, row), stepY, -stepX, constant, origin, upper, lower, rough[index]);
    }
    finish(orbits, end, passes, constant, palette, upper, lower);
    lookUpRow(band.row(band.top + row), upper, width);
    if (band.top + row + 1 < band.bottom) lookUpRow(band.row(band.top + row + 1), lower, width);
  }
}
