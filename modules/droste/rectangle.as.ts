import { Band } from "tapline/kernel";

/** A copy's place, in pixels. */
@unmanaged
export class Rectangle {
  x: f32;
  y: f32;
  cos: f32;
  sin: f32;
  halfWidth: f32;
  halfHeight: f32;
}

/** A span is the columns from one up to another, in one integer; 0 when there are none. */
export function spanOf(from: i32, to: i32): i32 {
  return to > from ? from | (to << 16) : 0;
}

export function startOf(span: i32): i32 {
  return span & 0xffff;
}

export function endOf(span: i32): i32 {
  return span >> 16;
}

/** The pixels of a row that lie in a rectangle grown by a margin. */
export function crossing(box: Rectangle, margin: f32, y: i32, width: i32): i32 {
  if (min(box.halfWidth, box.halfHeight) + margin <= 0) return 0;
  const dy = <f32>y - box.y;
  if (box.sin === 0) {
    const half = box.halfWidth + margin;
    return abs(dy) < box.halfHeight + margin ? spanBetween(box.x - half, box.x + half, width) : 0;
  }
  const cos: f32 = abs(box.cos) < 1e-9 ? 1e-9 : box.cos;
  const sin = box.sin;
  const betweenSides = (-dy * sin) / cos;
  const sides = (box.halfWidth + margin) / abs(cos);
  const lowEnd = (dy * cos - box.halfHeight - margin) / sin;
  const highEnd = (dy * cos + box.halfHeight + margin) / sin;
  const from = box.x + max(betweenSides - sides, min(lowEnd, highEnd));
  const to = box.x + min(betweenSides + sides, max(lowEnd, highEnd));
  return spanBetween(from, to, width);
}

function spanBetween(from: f32, to: f32, width: i32): i32 {
  return spanOf(<i32>ceil(min(max<f32>(from, 0), <f32>width)), <i32>ceil(min(max<f32>(to, 0), <f32>width)));
}

/** Whether a rectangle grown by a margin can reach a band. */
export function touches(box: Rectangle, margin: f32, band: Band): bool {
  const reach = abs(box.sin) * (box.halfWidth + margin) + abs(box.cos) * (box.halfHeight + margin);
  return <f32>band.top <= box.y + reach && <f32>band.bottom >= box.y - reach;
}
