// Each part of a batch has a row of `bands + 2` cursors. The last two take what belongs to no band.
import {
  abs4,
  BAND_ROWS,
  BAND_SHIFT,
  choose,
  clamp4,
  Floats,
  Ints,
  length2,
  max4,
  Slice,
  splat,
  splatInt,
  toInt,
} from "tapline/kernel";
import { ALONG_ROW, CUT_REACHES, cutsAfter, END_CUT, endExtent, noteCuts, START_CUT } from "./joints.as";
import { drawnWidth, field, GLOW_CURVE, hasFlatEnds, reachOf } from "./shapes.as";

export { Stroke } from "tapline/kernel";
export { CURVE, GLOW, GLOW_CURVE, LINE, SPARK } from "./shapes.as";

/** Beyond this many view units, a float no longer says where a line crosses the frame. */
const FARTHEST: f32 = 1e5;

function bandAt(y: v128, bands: i32): v128 {
  return toInt(clamp4(y * splat(1 / <f32>BAND_ROWS) - splat(0.5), splat(0), splat(<f32>(bands - 1))));
}

/** Notes each stroke's first band and the one after its last, and counts the strokes that start and end at each. */
export function measure(
  part: Slice,
  records: Floats,
  count: i32,
  partSize: i32,
  shape: i32,
  width: i32,
  height: i32,
  spans: Ints,
  cursors: Ints,
): void {
  const bands = (height + BAND_ROWS - 1) >> BAND_SHIFT;
  const from = part.index * partSize;
  const to = min(from + partSize, count);
  const changes = cursors.from(part.index * (bands + 2));
  const halfWidth = splat(<f32>width / 2);
  const halfHeight = splat(<f32>height / 2);
  const toPixels = splat(<f32>height / 4);
  const margin = splat(hasFlatEnds(shape) ? 0.5 : 0);
  let cutsBefore = shape === GLOW_CURVE && from > 0 ? cutsAfter(records, from - 4, count, height) : splatInt(0);
  for (let index = from; index < to; index += 4) {
    const a = records.from(index << 3);
    const b = a.from(8);
    const c = a.from(16);
    const d = a.from(24);
    const x0 = field(a, b, c, d, 0);
    const y0 = field(a, b, c, d, 1);
    const x1 = field(a, b, c, d, 2);
    const y1 = field(a, b, c, d, 3);
    const asked = field(a, b, c, d, 4);
    const reach = reachOf(shape, drawnWidth(asked * splat(<f32>height / 1080))) + margin;
    let middle = (y0 + y1) * toPixels;
    let extent = abs4(y1 - y0) * toPixels + reach;
    let sideways = reach;
    if (shape === GLOW_CURVE) {
      const after = cutsAfter(records, index, count, height);
      const cuts = noteCuts(a, cutsBefore, after);
      cutsBefore = after;
      const length = length2(x1 - x0, y1 - y0) + splat(1e-12);
      const alongX = (x1 - x0) / length;
      const alongY = (y1 - y0) / length;
      const atStart = endExtent(cuts, START_CUT, ALONG_ROW, alongY, alongX, reach) * splat(0.5);
      const atEnd = endExtent(cuts, END_CUT, ALONG_ROW, alongY, alongX, reach) * splat(0.5);
      const joined = i32x4.ne(cuts, splatInt(0));
      middle = middle + (choose(y1 > y0, atEnd - atStart, atStart - atEnd) & joined);
      extent = choose(joined, abs4(y1 - y0) * toPixels + atStart + atEnd, extent);
      sideways = reach * splat(CUT_REACHES);
    }
    const lit = (asked > splat(0)) & (max4(field(a, b, c, d, 6), field(a, b, c, d, 7)) > splat(0));
    const finite = abs4(x0) + abs4(y0) + abs4(x1) + abs4(y1) < splat(FARTHEST);
    const withinColumns = (abs4(x0 + x1) - abs4(x1 - x0)) * toPixels - sideways < halfWidth;
    const shown = lit & finite & withinColumns & (abs4(middle) - extent < halfHeight);
    // A band matters only if the stroke reaches the centres of its pixels.
    const first = bandAt(halfHeight + middle - extent + splat(0.49), bands);
    const after = i32x4.add(bandAt(halfHeight + middle + extent - splat(0.49), bands), splatInt(1));
    spans.set4(index, choose(shown, first | (after << 16), splatInt(bands | (bands << 16))));
  }
  for (let index = from; index < to; index++) {
    const span = spans[index];
    changes[span & 0xffff] = changes[span & 0xffff] + 1;
    changes[span >>> 16] = changes[span >>> 16] - 1;
  }
}

/** Turns the counts into the place where each part writes in each band's list. */
export function placeLists(slice: Slice, parts: i32, bands: i32, cursors: Ints, starts: Ints): void {
  const active = changetype<Ints>(slice.scratch);
  for (let part = 0; part < parts; part++) active[part] = 0;
  let total = 0;
  for (let band = 0; band < bands; band++) {
    starts[band] = total;
    for (let part = 0; part < parts; part++) {
      const at = part * (bands + 2) + band;
      active[part] = active[part] + cursors[at];
      cursors[at] = total;
      total += active[part];
    }
  }
  starts[bands] = total;
}

/** Appends without a branch, which the processor could not predict. */
function appendIf(wanted: bool, index: i32, band: i32, cursors: Ints, lists: Ints, spare: Ints): void {
  const at = cursors[band];
  store<i32>(select<usize>(changetype<usize>(lists.from(at)), changetype<usize>(spare), wanted), index);
  cursors[band] = at + <i32>wanted;
}

export function distribute(
  part: Slice,
  count: i32,
  partSize: i32,
  bands: i32,
  spans: Ints,
  cursors: Ints,
  lists: Ints,
): void {
  const own = cursors.from(part.index * (bands + 2));
  const spare = changetype<Ints>(part.scratch);
  const to = min((part.index + 1) * partSize, count);
  for (let index = part.index * partSize; index < to; index++) {
    const first = spans[index] & 0xffff;
    const after = spans[index] >>> 16;
    appendIf(first < after, index, first, own, lists, spare);
    appendIf(first + 1 < after, index, first + 1, own, lists, spare);
    for (let band = first + 2; band < after; band++) appendIf(true, index, band, own, lists, spare);
  }
}
