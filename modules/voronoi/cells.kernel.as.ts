import { Floats, first, hash4, Ints, max4, rampInt, Slice, sinTurns, splat, splatInt, unit4 } from "tapline/kernel";
import { Cell, cellAt, MOST_EDGES, rowStart } from "./cell.as";

export { CELL_BYTES } from "./cell.as";

/** Rows and slots to either side in which a cell's neighbours lie. */
const REACH = 2;
const MOST_CORNERS = 64;
const NEAREST = 8;
const LIST_LENGTH = 36;

export function placeSites(
  slice: Slice,
  sites: Floats,
  count: i32,
  rows: i32,
  width: f32,
  height: f32,
  laps: f32,
  disorder: f32,
  seed: u32,
): void {
  for (let row = slice.from; row < slice.to; row++) {
    const start = rowStart(row, count, rows);
    const slots = rowStart(row + 1, count, rows) - start;
    // With no disorder, staggered rows make a honeycomb.
    const stagger = (<f32>(row & 1) - 0.5) * 0.5 * (1 - disorder);
    for (let slot = 0; slot < slots; slot++) {
      const bits = hash4(rampInt(seed + 4 * (start + slot)));
      const paces = f32x4.convert_i32x4_s((bits & splatInt(15)) | splatInt(8)) * splat(1 / <f32>16);
      const waves = sinTurns(paces * splat(laps) + unit4(bits)) * f32x4(0.33, 0.33, 0.15, 0.15) * splat(disorder);
      const offset = waves + f32x4.shuffle(waves, waves, 2, 3, 0, 1);
      sites[2 * (start + slot)] = ((<f32>slot + 0.5 + stagger + first(offset)) * width) / <f32>slots;
      sites[2 * (start + slot) + 1] = ((<f32>row + 0.5 + f32x4.extract_lane(offset, 1)) * height) / <f32>rows;
    }
  }
}

// A corner is x and y from the site, then the offset of the neighbour beyond the edge that starts there: zero at
// the picture's sides.

/** Cuts off what is nearer to a neighbour than to the site, and gives the number of corners left in `out`. */
function cut(out: Floats, corners: Floats, count: i32, dx: f32, dy: f32): i32 {
  const half = (dx * dx + dy * dy) * 0.5;
  // The corners that go are found first, so that no store below waits for arithmetic to know its place.
  let outside: u64 = 0;
  for (let index = count - 1; index >= 0; index--) {
    outside = (outside << 1) | <u64>(corners[4 * index] * dx + corners[4 * index + 1] * dy > half);
  }
  let kept = 0;
  let from = corners.get4(4 * count - 4);
  let before = corners[4 * count - 4] * dx + corners[4 * count - 3] * dy - half;
  let wasOutside = <i32>(outside >>> (count - 1));
  for (let index = 0; index < count; index++) {
    const to = corners.get4(4 * index);
    const beyond = corners[4 * index] * dx + corners[4 * index + 1] * dy - half;
    const isOutside = <i32>(outside >>> index) & 1;
    // The crossing and the corner are always written, and counted only if wanted, since a branch could not be predicted.
    const crossing = from + (to - from) * splat(before / (before - beyond));
    const owner = v128.bitselect(f32x4(0, 0, dx, dy), from, splatInt(-isOutside));
    out.set4(4 * kept, i64x2.shuffle(crossing, owner, 0, 3));
    kept += wasOutside ^ isOutside;
    out.set4(4 * kept, to);
    kept += 1 - isOutside;
    from = to;
    before = beyond;
    wasOutside = isOutside;
  }
  return min(kept, MOST_CORNERS);
}

/** A bit for each of four listed neighbours that is nearer to some corner than the site is. */
function cutters(four: Floats, corners: Floats, count: i32): i32 {
  const dx = four.get4(0);
  const dy = four.get4(LIST_LENGTH);
  let most = splat(0);
  for (let index = 0; index < count; index++) {
    most = max4(corners.splat(4 * index) * dx + corners.splat(4 * index + 1) * dy, most);
  }
  return i32x4.bitmask(most > (dx * dx + dy * dy) * splat(0.5));
}

function describe(cell: Cell, corners: Floats, count: i32): void {
  let least = splat(0);
  let most = splat(0);
  let edges = 0;
  for (let index = 0; index < count; index++) {
    least = f32x4.pmin(least, corners.get4(4 * index));
    most = f32x4.pmax(most, corners.get4(4 * index));
    const dx = corners[4 * index + 2];
    const dy = corners[4 * index + 3];
    const distance = sqrt(dx * dx + dy * dy);
    if (distance === 0 || edges === MOST_EDGES) continue;
    const offset = distance * 0.5 + (dx * cell.x + dy * cell.y) / distance;
    cell.edge(edges++).set4(0, f32x4(-dx / distance, -dy / distance, offset, 0));
  }
  cell.edgeCount = edges;
  cell.left = cell.x + first(least);
  cell.right = cell.x + first(most);
  cell.top = cell.y + f32x4.extract_lane(least, 1);
  cell.bottom = cell.y + f32x4.extract_lane(most, 1);
}

/**
 * Lists the x offsets of the sites that may border on one, and from `LIST_LENGTH` on their y offsets. The `NEAREST` in the
 * slots next to it come first. Gives their number.
 */
function listNeighbours(out: Floats, sites: Floats, starts: Ints, own: i32, across: f32): i32 {
  // An offset of zero cuts nothing.
  for (let at = 0; at < 2 * LIST_LENGTH; at += 4) out.set4(at, splat(0));
  let near = 0;
  let far = NEAREST;
  for (let line = 0; line <= 2 * REACH; line++) {
    const start = starts[line];
    const end = starts[line + 1];
    const middle = start + <i32>(across * <f32>(end - start));
    for (let site = max(middle - REACH, start); site < min(middle + REACH + 1, end); site++) {
      if (site === own) continue;
      const at = near < NEAREST && abs(line - REACH) < 2 && abs(site - middle) < 2 ? near++ : far++;
      out[at] = sites[2 * site] - sites[2 * own];
      out[LIST_LENGTH + at] = sites[2 * site + 1] - sites[2 * own + 1];
    }
  }
  return far;
}

/** Makes each cell by cutting the whole picture down with its neighbours. */
export function cutCells(
  slice: Slice,
  shapes: Floats,
  sites: Floats,
  count: i32,
  rows: i32,
  width: f32,
  height: f32,
): void {
  const starts = changetype<Ints>(slice.scratch);
  const neighbours = slice.scratch.from(8);
  let corners = neighbours.from(2 * LIST_LENGTH);
  let spare = corners.from(16 * MOST_CORNERS);
  for (let row = slice.from; row < slice.to; row++) {
    for (let line = 0; line <= 2 * REACH + 1; line++) {
      starts[line] = rowStart(min(max(row + line - REACH, 0), rows), count, rows);
    }
    for (let own = starts[REACH]; own < starts[REACH + 1]; own++) {
      const cell = cellAt(shapes, own);
      cell.x = sites[2 * own];
      cell.y = sites[2 * own + 1];
      corners.set4(0, f32x4(-cell.x, -cell.y, 0, 0));
      corners.set4(4, f32x4(width - cell.x, -cell.y, 0, 0));
      corners.set4(8, f32x4(width - cell.x, height - cell.y, 0, 0));
      corners.set4(12, f32x4(-cell.x, height - cell.y, 0, 0));
      let cornerCount = 4;
      const listed = listNeighbours(neighbours, sites, starts, own, cell.x / width);
      for (let group = 0; group < listed; group += 4) {
        const four = neighbours.from(group);
        for (let rest = cutters(four, corners, cornerCount); rest !== 0 && cornerCount > 0; rest &= rest - 1) {
          const result = spare;
          cornerCount = cut(result, corners, cornerCount, four[ctz(rest)], four[LIST_LENGTH + ctz(rest)]);
          spare = corners;
          corners = result;
        }
      }
      describe(cell, corners, cornerCount);
    }
  }
}
