import { abs4, Band, blend, Floats, Ints, max4, ramp, saturate, shade, splat, weights } from "tapline/kernel";
import { crossing, endOf, Rectangle, startOf, touches } from "./rectangle.as";

/** The width of a copy's shadow, in its half heights. */
const SHADOW: f32 = 0.09;

@unmanaged
class Edge {
  halfLine: f32;
  reach: f32;
  darkness: f32;
}

/** For every four pixels of a row: the `weights` of what the shadow leaves, then of the line. */
function weightsOf(edge: Edge): Floats {
  return changetype<Floats>(edge).from(16);
}

function findWeights(edge: Edge, box: Rectangle, y: i32, from: i32, to: i32): void {
  const work = weightsOf(edge);
  const one = splat(1);
  const cos = splat(box.cos);
  const sin = splat(box.sin);
  const dy = splat(<f32>y - box.y);
  const rowX = dy * sin - splat(box.x) * cos;
  const rowY = dy * cos + splat(box.x) * sin;
  const steepness = splat(1 / edge.reach);
  for (let x = from; x < to; x += 4) {
    const beyondX = abs4(rowX + ramp(x) * cos) - splat(box.halfWidth);
    const beyondY = abs4(rowY - ramp(x) * sin) - splat(box.halfHeight);
    work.set4(2 * x, saturate(one - beyondX * steepness) * saturate(one - beyondY * steepness));
    work.set4(2 * x + 4, max4(beyondX, beyondY));
  }
  for (let x = from; x < to; x += 4) {
    const near = work.get4(2 * x);
    const beyond = work.get4(2 * x + 4);
    work.set4(2 * x, weights(one - ((near * near * splat(edge.darkness)) & (beyond > splat(0)))));
    work.set4(2 * x + 4, weights(splat(edge.halfLine + 0.5) - abs4(beyond)));
  }
}

/** With `uniform`, the first four pixels' weights serve for all. */
function applyWeights(edge: Edge, out: Ints, from: i32, to: i32, uniform: bool, ink: v128): void {
  for (let x = from; x < to; x += 4) {
    const work = weightsOf(edge).from(2 * (uniform ? from : x));
    const shaded = shade(out.get4(x), work.get4(0));
    out.set4(x, v128.any_true(work.get4(4)) ? blend(shaded, ink, work.get4(4)) : shaded);
  }
}

export function drawEdge(band: Band, box: Rectangle, border: f32, ink: v128, darkness: f32): void {
  const halfLine = border > 0 ? max<f32>(border / 2, 0.75) : <f32>-0.5;
  const reach = max<f32>(SHADOW * box.halfHeight, halfLine + 1);
  if (!touches(box, reach, band)) return;
  const edge = changetype<Edge>(band.scratch);
  edge.halfLine = halfLine;
  edge.reach = reach;
  edge.darkness = darkness;
  // An upright copy's sides are alike from row to row, and its top and bottom from column to column.
  const upright = box.sin === 0;
  let sidesKnown = false;
  for (let y = band.top; y < band.bottom; y++) {
    const whole = crossing(box, reach, y, band.width);
    if (whole === 0) continue;
    const hidden = crossing(box, -halfLine - 1, y, band.width);
    const middle = upright && hidden === 0 ? crossing(box, -halfLine - 1, <i32>box.y, band.width) : hidden;
    const leftEnd = max(startOf(whole) & ~3, (startOf(middle) + 3) & ~3);
    const rightStart = max(leftEnd, endOf(middle) & ~3);
    for (let side = 0; side < 2; side++) {
      const from = side === 0 ? startOf(whole) & ~3 : rightStart;
      const to = side === 0 ? leftEnd : endOf(whole);
      if (!sidesKnown || hidden === 0) findWeights(edge, box, y, from, to);
      applyWeights(edge, band.row(y), from, to, false, ink);
    }
    sidesKnown = upright && hidden !== 0;
    if (hidden !== 0 || rightStart === leftEnd) continue;
    findWeights(edge, box, y, leftEnd, leftEnd + 4);
    applyWeights(edge, band.row(y), leftEnd, rightStart, true, ink);
  }
}
