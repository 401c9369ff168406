import {
  addPixels,
  BATCH,
  Band,
  Color,
  choose,
  clamp4,
  Ints,
  pairsAt,
  ramp,
  rampInt,
  Samples,
  samplesIn,
  shade,
  splat,
  splatInt,
  Texture,
  toFixed,
} from "tapline/kernel";
import { crossing, endOf, Rectangle, spanOf, startOf } from "./rectangle.as";

/** How a copy reads its source. */
@unmanaged
class Mapping {
  /** The position at pixel (0, 0), and its change for each pixel across. */
  x: f32;
  y: f32;
  stepX: f32;
  stepY: f32;
  /** The 256ths of the source that show through the fog, and the fog's own share of each pixel. */
  kept: i32;
  fog: u32;
  upright: bool;
  unmoved: bool;
}

// Places in scratch, after the batch of samples and the mapping.
const ROW_WORDS = 8448;
const MAPPING = 4096;
const LINE = MAPPING + 16;
/** For every four pixels: their addresses in the line, then the weights of their left and right neighbours there. */
const COLUMNS = LINE + ROW_WORDS;

function drawTurned(band: Band, y: i32, from: i32, to: i32, map: Mapping, source: Texture): void {
  const samples = changetype<Samples>(band.scratch);
  const out = band.row(y);
  const stepX = splat(map.stepX);
  const stepY = splat(map.stepY);
  const rowX = splat(map.x - <f32>y * map.stepY);
  const rowY = splat(map.y + <f32>y * map.stepX);
  const lastX = splat(<f32>(source.width - 1));
  const lastY = splat(<f32>(source.height - 1));
  for (let left = from; left < to; left += BATCH) {
    const count = min(BATCH, to - left);
    for (let x = 0; x < count; x += 4) {
      const across = clamp4(rowX + ramp(left + x) * stepX, splat(0), lastX);
      samples.aim(x, source.pixels, source.stride, across, clamp4(rowY + ramp(left + x) * stepY, splat(0), lastY));
    }
    samples.fetch(count, source.stride, out.from(left));
  }
  if (map.kept === 256) return;
  const kept = i16x8.splat(<i16>map.kept);
  const fog = splatInt(map.fog);
  for (let x = from; x < to; x += 4) out.set4(x, addPixels(shade(out.get4(x), kept), fog));
}

function findColumns(band: Band, span: i32, map: Mapping, source: Texture): void {
  const line = splatInt(changetype<i32>(band.scratch.from(LINE)));
  const columns = band.scratch.from(COLUMNS);
  const kept = i16x8.splat(<i16>map.kept);
  const firstX = splat(map.x);
  const step = splat(map.stepX);
  const last = splat(<f32>(source.width - 1));
  for (let x = startOf(span) & ~3; x < endOf(span); x += 4) {
    const fixed = toFixed(clamp4(firstX + ramp(x) * step, splat(0), last));
    const share = i16x8.shr_u(i16x8.mul(fixed & splatInt(255), kept), 8);
    const rightWeight = share | (share << 16);
    columns.set4(3 * x, i32x4.add(line, (fixed >>> 8) << 2));
    columns.set4(3 * x + 4, i16x8.sub(kept, rightWeight));
    columns.set4(3 * x + 8, rightWeight);
  }
}

/** With no turn, two rows of the source are mixed once, and then only stretched. */
function drawUpright(band: Band, y: i32, from: i32, to: i32, map: Mapping, source: Texture): void {
  const line = changetype<Ints>(band.scratch.from(LINE));
  const columns = changetype<Ints>(band.scratch.from(COLUMNS));
  const eighths = <i32>(min(max<f32>(map.y + <f32>y * map.stepX, 0), <f32>(source.height - 1)) * 8 + 0.5);
  // Each average doubles the weight of the next row in line, so the fraction's bits choose the rows.
  const upper = source.row(eighths >> 3);
  const eighth = source.row((eighths >> 3) + (eighths & 1));
  const quarter = source.row((eighths >> 3) + ((eighths >> 1) & 1));
  const half = source.row((eighths >> 3) + ((eighths >> 2) & 1));
  const end = ((columns[3 * ((to - 1) & ~3) + 3] - changetype<i32>(line)) >> 2) + 2;
  for (let x = (columns[3 * from] - changetype<i32>(line)) >> 2; x < end; x += 4) {
    const lesser = i8x16.avgr_u(i8x16.avgr_u(upper.get4(x), eighth.get4(x)), quarter.get4(x));
    line.set4(x, i8x16.avgr_u(lesser, half.get4(x)));
  }
  const fog = splatInt(map.fog);
  const low = i16x8.splat(255);
  const last = changetype<usize>(band.row(y).from(to));
  let at = changetype<usize>(columns.from(3 * from));
  for (let out = changetype<usize>(band.row(y).from(from)); out < last; out += 16) {
    const ab = pairsAt(load<usize>(at), load<usize>(at, 4));
    const cd = pairsAt(load<usize>(at, 8), load<usize>(at, 12));
    const left = i32x4.shuffle(ab, cd, 0, 2, 4, 6);
    const right = i32x4.shuffle(ab, cd, 1, 3, 5, 7);
    const leftWeight = v128.load(at, 16);
    const rightWeight = v128.load(at, 32);
    const even = i16x8.add(i16x8.mul(left & low, leftWeight), i16x8.mul(right & low, rightWeight));
    const odd = i16x8.add(i16x8.mul(i16x8.shr_u(left, 8), leftWeight), i16x8.mul(i16x8.shr_u(right, 8), rightWeight));
    v128.store(out, addPixels(i16x8.shr_u(even, 8) | v128.andnot(odd, low), fog));
    at += 48;
  }
}

function drawSpan(band: Band, y: i32, span: i32, map: Mapping, source: Texture): void {
  if (span === 0) return;
  const out = band.row(y);
  if (map.unmoved) {
    const start = startOf(span);
    memory.copy(
      changetype<usize>(out.from(start)),
      changetype<usize>(source.row(y).from(start)),
      (endOf(span) - start) << 2,
    );
    return;
  }
  const from = startOf(span) & ~3;
  const to = endOf(span);
  const last = (to - 1) & ~3;
  const before = out.get4(from);
  const after = out.get4(last);
  if (map.upright) drawUpright(band, y, from, to, map, source);
  else drawTurned(band, y, from, to, map, source);
  // Whole vectors were drawn: give back the pixels outside the span.
  out.set4(from, choose(i32x4.lt_s(rampInt(from), splatInt(startOf(span))), before, out.get4(from)));
  out.set4(last, choose(i32x4.lt_s(rampInt(last), splatInt(to)), out.get4(last), after));
}

/** Draws a copy, but for the hole that the next one fills. The source is the picture divided by `shrink`. */
export function drawCopy(
  band: Band,
  everywhere: bool,
  box: Rectangle,
  hole: Rectangle,
  source: Texture,
  shrink: f32,
  fog: Color,
  mist: f32,
): void {
  const width = band.width;
  const map = changetype<Mapping>(band.scratch.from(MAPPING));
  const step = <f32>width / (box.halfWidth * shrink * 2);
  map.stepX = box.cos * step;
  map.stepY = -box.sin * step;
  map.x = <f32>width / (shrink * 2) - 0.5 - box.x * map.stepX + box.y * map.stepY;
  map.y = <f32>band.height / (shrink * 2) - 0.5 - box.x * map.stepY - box.y * map.stepX;
  map.upright = box.sin === 0 && box.cos > 0;
  map.kept = 256 - <i32>(mist * 256);
  map.fog = i32x4.extract_lane(shade(splatInt(fog), i16x8.splat(<i16>(256 - map.kept))), 0);
  map.unmoved = everywhere && map.stepX === 1 && map.stepY === 0 && map.x === 0 && map.y === 0 && shrink === 1;
  let prepared = map.unmoved;
  for (let y = band.top; y < band.bottom; y++) {
    const whole = everywhere ? spanOf(0, width) : crossing(box, 0, y, width);
    if (whole === 0) continue;
    if (!prepared) {
      if (map.upright) findColumns(band, whole, map, source);
      else samplesIn(band.scratch);
      prepared = true;
    }
    const hidden = crossing(hole, 0, y, width);
    const left = spanOf(startOf(whole), min(endOf(whole), startOf(hidden)));
    const right = spanOf(max(startOf(whole), endOf(hidden)), endOf(whole));
    for (let side = 0; side < 2; side++) drawSpan(band, y, side === 0 ? left : right, map, source);
  }
}
