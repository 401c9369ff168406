import {
  Bytes,
  clamp4,
  cosTurns,
  Floats,
  floor4,
  hash,
  max4,
  mix,
  ramp,
  Slice,
  sinTurns,
  splat,
  splatInt,
  toInt,
  unit,
} from "tapline/kernel";
import {
  CELL_BYTES,
  FULL,
  firstPair,
  fractions,
  HEIGHT,
  inkRow,
  ROW_BYTES,
  secondPair,
  towards,
  WIDTH,
} from "./ink.as";
import { bump, cellAt, Emitter, emitterAt, FIELD_LENGTH, rowOf, SIDE, STRIDE } from "./tank.as";

export { HEIGHT, INK_BYTES, WIDTH } from "./ink.as";

const FIRST_EDDIES = 14;

/** One of the flow's fields along a row of ink, in ink cells a step. */
function widenFlow(out: Floats, field: Floats, y: i32): void {
  const row = rowOf(field, y >> 1);
  const below = row.from((y & 1) * STRIDE);
  const quarters = f32x4(0, 0.25, 0.5, 0.75);
  let left = row.splat(0) + below.splat(0);
  for (let cell = 0; cell < SIDE; cell++) {
    const right = row.splat(cell + 1) + below.splat(cell + 1);
    out.set4(4 * cell, mix(left, right, quarters));
    left = right;
  }
}

/** A cell and its right-hand neighbour, blended with the two below. */
function column(at: usize, down: usize): v128 {
  return towards(v128.load(at), v128.load(at, ROW_BYTES), v128.load16_splat(down));
}

/** Two bilinear samples, from what `carry` noted about them. */
function samplePair(origin: usize, notes: usize, across: v128): v128 {
  const one = column(origin + load<i32>(notes), notes + 16);
  const other = column(origin + load<i32>(notes, 4), notes + 20);
  return towards(i64x2.shuffle(one, other, 0, 2), i64x2.shuffle(one, other, 1, 3), across);
}

/** Each cell takes the ink of the place that its water came from. */
export function carry(slice: Slice, next: Bytes, ink: Bytes, flow: Floats): void {
  const u = slice.scratch;
  const v = u.from(WIDTH);
  const notes = v.from(WIDTH);
  const origin = inkRow(ink, 0);
  for (let y = slice.from; y < slice.to; y++) {
    widenFlow(u, flow, y);
    widenFlow(v, flow.from(FIELD_LENGTH), y);
    for (let x = 0; x < WIDTH; x += 4) {
      const fromX = clamp4(ramp(x) - u.get4(x), splat(0), splat(<f32>WIDTH - 1));
      const fromY = clamp4(splat(<f32>y) - v.get4(x), splat(0), splat(<f32>HEIGHT - 1));
      const left = floor4(fromX);
      const top = floor4(fromY);
      notes.set4(3 * x, toInt(top * splat(<f32>ROW_BYTES) + left * splat(<f32>CELL_BYTES)));
      notes.set4(3 * x + 4, fractions(fromY - top));
      notes.set4(3 * x + 8, fractions(fromX - left));
    }
    const out = inkRow(next, y);
    for (let x = 0; x < WIDTH; x += 4) {
      const note = changetype<usize>(notes.from(3 * x));
      const across = v128.load(note, 32);
      v128.store(out + x * CELL_BYTES, samplePair(origin, note, firstPair(across)));
      v128.store(out + x * CELL_BYTES, samplePair(origin, note + 8, secondPair(across)), 16);
    }
    // Ink does not diffuse into the walls.
    store<i64>(out - CELL_BYTES, load<i64>(out));
    store<i64>(out + WIDTH * CELL_BYTES, load<i64>(out + (WIDTH - 1) * CELL_BYTES));
    if (y === 0 || y === HEIGHT - 1) memory.copy(inkRow(next, y === 0 ? -1 : HEIGHT), out, WIDTH * CELL_BYTES);
  }
}

/** Replaces some of what is under an emitter with its own ink, so the tank never overflows. */
function pour(row: usize, y: i32, emitter: Emitter, radius: f32, amount: f32): void {
  const dy = (<f32>y / <f32>HEIGHT - emitter.y) / radius;
  if (abs(dy) >= 1) return;
  const pure = i16x8.shr_u(i16x8.eq(i16x8(0, 1, 2, 3, 0, 1, 2, 3), i16x8.splat(<i16>emitter.ink)), 1);
  const right = cellAt(emitter.x + radius, HEIGHT, WIDTH - 1);
  for (let x = cellAt(emitter.x - radius, HEIGHT, WIDTH) & ~3; x <= right; x += 4) {
    const dx = (ramp(x) * splat(1 / <f32>HEIGHT) - splat(emitter.x)) / splat(radius);
    const share = fractions(bump(dx, splat(dy)) * splat(amount));
    const at = row + x * CELL_BYTES;
    v128.store(at, towards(v128.load(at), pure, firstPair(share)));
    v128.store(at, towards(v128.load(at, 16), pure, secondPair(share)), 16);
  }
}

/** Diffuses and fades the carried ink, and adds the emitters'. `blur`, `fade` and `amount` are from 0 to 1. */
export function settle(
  slice: Slice,
  ink: Bytes,
  carried: Bytes,
  blur: f32,
  fade: f32,
  emitters: Floats,
  count: i32,
  radius: f32,
  amount: f32,
): void {
  const spread = i16x8.splat(<i16>(blur * FULL));
  const kept = i16x8.splat(<i16>((1 - fade) * FULL));
  // Rounding alone would leave the last trace for ever.
  const trace = i16x8.splat(fade > 0 ? 1 : 0);
  for (let y = slice.from; y < slice.to; y++) {
    const above = inkRow(carried, y - 1);
    const out = inkRow(ink, y);
    for (let x = 0; x < WIDTH * CELL_BYTES; x += 16) {
      const at = above + x;
      const beside = i16x8.avgr_u(v128.load(at, ROW_BYTES - CELL_BYTES), v128.load(at, ROW_BYTES + CELL_BYTES));
      const around = i16x8.avgr_u(beside, i16x8.avgr_u(v128.load(at), v128.load(at, 2 * ROW_BYTES)));
      const mixed = towards(v128.load(at, ROW_BYTES), around, spread);
      v128.store(out + x, i16x8.sub_sat_u(i16x8.q15mulr_sat_s(mixed, kept), trace));
    }
    for (let index = 0; index < count; index++) pour(out, y, emitterAt(emitters, index), radius, amount);
  }
}

/** Turns a row of places around an eddy's centre, most near the middle. */
function twist(xs: Floats, ys: Floats, seed: u32): void {
  const centreX = splat(2 * unit(hash(seed)));
  const centreY = splat(unit(hash(seed + 1)));
  const size = splat(1 / (0.3 + 0.35 * unit(hash(seed + 2))));
  const strength = splat(hash(seed + 3) & 1 ? 0.6 : -0.6);
  for (let x = 0; x < WIDTH; x += 4) {
    const dx = xs.get4(x) - centreX;
    const dy = ys.get4(x) - centreY;
    const near = bump(dx * size, dy * size);
    const turns = near * near * strength;
    xs.set4(x, centreX + dx * cosTurns(turns) - dy * sinTurns(turns));
    ys.set4(x, centreY + dx * sinTurns(turns) + dy * cosTurns(turns));
  }
}

/** Fills the tank with bands of the inks as eddies would have left them, which spares seconds of warming up. */
export function marble(slice: Slice, ink: Bytes, seed: u32): void {
  const xs = slice.scratch;
  const ys = xs.from(WIDTH);
  for (let y = slice.from; y < slice.to; y++) {
    for (let x = 0; x < WIDTH; x += 4) {
      xs.set4(x, ramp(x) * splat(1 / <f32>HEIGHT));
      ys.set4(x, splat(<f32>y / <f32>HEIGHT));
    }
    for (let eddy = 0; eddy < FIRST_EDDIES; eddy++) twist(xs, ys, seed + 4 * eddy);
    for (let x = 0; x < WIDTH; x++) {
      const band = max4(sinTurns(xs.splat(x) * splat(0.5) + f32x4(0, 0.25, 0.5, 0.75)), splat(0));
      const cloud = sinTurns(ys.splat(x) * splat(1.3)) * splat(0.33) + splat(0.47);
      const cell = fractions(band * band * band * cloud * cloud);
      v128.store64_lane(inkRow(ink, y) + x * CELL_BYTES, i16x8.narrow_i32x4_s(cell, splatInt(0)), 0);
    }
  }
}
