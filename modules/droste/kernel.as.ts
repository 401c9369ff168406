import {
  abs4,
  addPixels,
  Band,
  blend,
  Color,
  Cover,
  choose,
  clamp4,
  Floats,
  Ints,
  length2,
  max4,
  ramp,
  rampInt,
  shade,
  splat,
  splatInt,
  Texture,
  toFixed,
  weights,
} from "tapline/kernel";

/** A copy's place, in pixels. */
@unmanaged
class Rectangle {
  x: f32;
  y: f32;
  cos: f32;
  sin: f32;
  halfWidth: f32;
  halfHeight: f32;
}

/** The width of a copy's shadow, in its half heights. */
const SHADOW: f32 = 0.11;

function spanOf(from: i32, to: i32): i32 {
  return to > from ? from | (to << 16) : 0;
}

function startOf(span: i32): i32 {
  return span & 0xffff;
}

function endOf(span: i32): i32 {
  return span >> 16;
}

/** The pixels of a row that lie in a rectangle grown by a margin. */
function crossing(box: Rectangle, margin: f32, y: i32, width: i32): i32 {
  if (min(box.halfWidth, box.halfHeight) + margin <= 0) return 0;
  const dy = <f32>y - box.y;
  const cos: f32 = abs(box.cos) < 1e-9 ? 1e-9 : box.cos;
  const sin: f32 = abs(box.sin) < 1e-9 ? 1e-9 : box.sin;
  const betweenSides = (-dy * sin) / cos;
  const sides = (box.halfWidth + margin) / abs(cos);
  const lowEnd = (dy * cos - box.halfHeight - margin) / sin;
  const highEnd = (dy * cos + box.halfHeight + margin) / sin;
  const from = box.x + max(betweenSides - sides, min(lowEnd, highEnd));
  const to = box.x + min(betweenSides + sides, max(lowEnd, highEnd));
  return spanOf(<i32>ceil(min(max<f32>(from, 0), <f32>width)), <i32>ceil(min(max<f32>(to, 0), <f32>width)));
}

/** How a copy reads its source: the position at pixel (0, 0), and its change for each pixel across. */
@unmanaged
class Mapping {
  x: f32;
  y: f32;
  stepX: f32;
  stepY: f32;
}

function drawTurned(out: Ints, from: i32, to: i32, y: i32, map: Mapping, source: Texture): void {
  const stepX = splat(map.stepX);
  const stepY = splat(map.stepY);
  const rowX = splat(map.x - <f32>y * map.stepY);
  const rowY = splat(map.y + <f32>y * map.stepX);
  for (let x = from; x < to; x += 4) out.set4(x, source.sample(rowX + ramp(x) * stepX, rowY + ramp(x) * stepY));
}

/** With no turn, two rows of the source are mixed once and then only stretched. `columns` are in 256ths. */
function drawUpright(out: Ints, from: i32, to: i32, y: i32, map: Mapping, source: Texture, columns: Ints): void {
  const line = columns.from(8448);
  const fixed = <i32>(<f32>256 * min(max<f32>(map.y + <f32>y * map.stepX, 0), <f32>(source.height - 1)));
  const upper = source.row(fixed >> 8);
  const lower = source.row((fixed >> 8) + 1);
  const down = i16x8.splat(<i16>(fixed & 255));
  const last = (columns[to - 1] >> 8) + 1;
  for (let x = columns[from] >> 8; x <= last; x += 4) line.set4(x, blend(upper.get4(x), lower.get4(x), down));
  for (let x = from; x < to; x += 4) {
    const four = columns.from(x);
    const ab = pairsAt(line, four[0], four[1]);
    const cd = pairsAt(line, four[2], four[3]);
    const across = i8x16.swizzle(four.get4(0), i8x16(0, -1, 0, -1, 4, -1, 4, -1, 8, -1, 8, -1, 12, -1, 12, -1));
    out.set4(x, blend(i32x4.shuffle(ab, cd, 0, 2, 4, 6), i32x4.shuffle(ab, cd, 1, 3, 5, 7), across));
  }
}

function pairsAt(line: Ints, left: i32, right: i32): v128 {
  const pair = v128.load64_splat(changetype<usize>(line.from(left >> 8)));
  return v128.load64_lane(changetype<usize>(line.from(right >> 8)), pair, 1);
}

function drawSpan(band: Band, y: i32, span: i32, source: Texture, fog: Color, mist: f32): void {
  if (span === 0) return;
  const map = changetype<Mapping>(band.scratch);
  const out = band.row(y);
  const from = startOf(span) & ~3;
  const to = endOf(span);
  const last = (to - 1) & ~3;
  const before = out.get4(from);
  const after = out.get4(last);
  if (isUpright(map)) drawUpright(out, from, to, y, map, source, changetype<Ints>(band.scratch.from(16)));
  else drawTurned(out, from, to, y, map, source);
  if (mist > 0) {
    const weight = weights(splat(mist));
    const added = shade(splatInt(fog), weight);
    const kept = i16x8.sub(i16x8.splat(256), weight);
    for (let x = from; x < to; x += 4) out.set4(x, addPixels(shade(out.get4(x), kept), added));
  }
  // Whole vectors were drawn: give back the pixels outside the span.
  out.set4(from, choose(i32x4.lt_s(rampInt(from), splatInt(startOf(span))), before, out.get4(from)));
  out.set4(last, choose(i32x4.lt_s(rampInt(last), splatInt(to)), out.get4(last), after));
}

function isUpright(map: Mapping): bool {
  return map.stepY === 0 && map.stepX > 0;
}

/** Draws a copy, but for the hole that the next one fills. The source is the picture divided by `shrink`. */
function drawCopy(
  band: Band,
  everywhere: bool,
  box: Rectangle,
  hole: Rectangle,
  source: Texture,
  scale: f32,
  shrink: f32,
  fog: Color,
  mist: f32,
): void {
  const reach = abs(box.sin) * box.halfWidth + abs(box.cos) * box.halfHeight + 1;
  if (!everywhere && (<f32>band.top > box.y + reach || <f32>band.bottom < box.y - reach)) return;
  const width = band.width;
  const map = changetype<Mapping>(band.scratch);
  map.stepX = box.cos / (scale * shrink);
  map.stepY = -box.sin / (scale * shrink);
  map.x = <f32>width / (2 * shrink) - 0.5 - box.x * map.stepX + box.y * map.stepY;
  map.y = <f32>band.height / (2 * shrink) - 0.5 - box.x * map.stepY - box.y * map.stepX;
  for (let x = 0; isUpright(map) && x < width; x += 4) {
    const column = splat(map.x) + ramp(x) * splat(map.stepX);
    band.scratch.set4(16 + x, toFixed(clamp4(column, splat(0), splat(<f32>(source.width - 1)))));
  }
  for (let y = band.top; y < band.bottom; y++) {
    const whole = everywhere ? spanOf(0, width) : crossing(box, 0, y, width);
    const hidden = crossing(hole, 0, y, width);
    for (let side = 0; side < 2; side++) {
      const left = spanOf(startOf(whole), min(endOf(whole), startOf(hidden)));
      const right = spanOf(max(startOf(whole), endOf(hidden)), endOf(whole));
      drawSpan(band, y, side === 0 ? left : right, source, fog, mist);
    }
  }
}

export function outermost(
  band: Cover,
  box: Floats,
  hole: Floats,
  source: Texture,
  scale: f32,
  shrink: f32,
  fog: Color,
  mist: f32,
): void {
  drawCopy(band, true, changetype<Rectangle>(box), changetype<Rectangle>(hole), source, scale, shrink, fog, mist);
}

export function inner(
  band: Band,
  box: Floats,
  hole: Floats,
  source: Texture,
  scale: f32,
  shrink: f32,
  fog: Color,
  mist: f32,
): void {
  drawCopy(band, false, changetype<Rectangle>(box), changetype<Rectangle>(hole), source, scale, shrink, fog, mist);
}

/** The shadow outside a copy, and the line along its edge, which also hides the edge's steps. */
export function edge(band: Band, copy: Floats, border: f32, color: Color, shadow: f32, fog: Color, mist: f32): void {
  const box = changetype<Rectangle>(copy);
  const halfLine = border > 0 ? max<f32>(border / 2, 0.75) : <f32>-0.5;
  const reach = max<f32>(SHADOW * box.halfHeight, halfLine + 1);
  const height = abs(box.sin) * box.halfWidth + abs(box.cos) * box.halfHeight + 2 * reach;
  if (<f32>band.top > box.y + height || <f32>band.bottom < box.y - height) return;
  const ink = blend(splatInt(color), splatInt(fog), weights(splat(mist * mist)));
  const darkness = splat(shadow * (1 - mist));
  const zero = splat(0);
  const cos = splat(box.cos);
  const sin = splat(box.sin);
  const halfWidth = splat(box.halfWidth);
  const halfHeight = splat(box.halfHeight);
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    const whole = crossing(box, reach, y, band.width);
    const hidden = crossing(box, -halfLine - 1, y, band.width);
    const dy = splat(<f32>y - box.y);
    for (let x = startOf(whole) & ~3; x < endOf(whole); x += 4) {
      if (x >= startOf(hidden) && x + 4 <= endOf(hidden)) x = (endOf(hidden) - 4) & ~3;
      const dx = ramp(x) - splat(box.x);
      const beyondX = abs4(dx * cos + dy * sin) - halfWidth;
      const beyondY = abs4(dy * cos - dx * sin) - halfHeight;
      const beyond = max4(beyondX, beyondY);
      const near = max4(splat(1) - length2(max4(beyondX, zero), max4(beyondY, zero)) * splat(1 / reach), zero);
      const shaded = shade(out.get4(x), weights(splat(1) - ((near * near * darkness) & (beyond > zero))));
      const line = splat(halfLine + 0.5) - abs4(beyond);
      out.set4(x, v128.any_true(line > zero) ? blend(shaded, ink, weights(line)) : shaded);
    }
  }
}
