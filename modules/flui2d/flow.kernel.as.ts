// Stam's stable fluids, with vorticity confinement to give back the eddies that advection smooths away.
import { abs4, clamp4, Floats, floor4, length2, mix, ramp, Slice, splat, toInt } from "tapline/kernel";
import { bump, cellAt, Emitter, emitterAt, FIELD_LENGTH, rowOf, SIDE, STRIDE } from "./tank.as";

export { Emitter, FIELD_LENGTH, FLOW_LENGTH, SIDE } from "./tank.as";

const FASTEST: f32 = 3;
const DRAG: f32 = 0.003;

/** Bounds a field, NaN included, and rounds to zero what would fade into slow denormal numbers. */
function boundAndFlush(value: v128, limit: f32): v128 {
  const flush = splat(1 / <f32>64);
  return clamp4(value, splat(-limit), splat(limit)) + flush - flush;
}

/** Mirrors a field into its border; a sign of −1 makes it vanish at those walls. */
function mirror(field: Floats, sideSign: f32, endSign: f32): void {
  for (let x = 0; x < SIDE; x += 4) {
    rowOf(field, -1).set4(x, rowOf(field, 0).get4(x) * splat(endSign));
    rowOf(field, SIDE).set4(x, rowOf(field, SIDE - 1).get4(x) * splat(endSign));
  }
  for (let y = -1; y <= SIDE; y++) {
    const row = rowOf(field, y);
    row[-1] = row[0] * sideSign;
    row[SIDE] = row[SIDE - 1] * sideSign;
  }
}

function changeInX(row: Floats, x: i32): v128 {
  return (row.get4(x + 1) - row.get4(x - 1)) * splat(0.25);
}

function changeInY(row: Floats, x: i32): v128 {
  return (row.get4(x + STRIDE) - row.get4(x - STRIDE)) * splat(0.5);
}

/** The neighbours' sum, each by the inverse square of its distance: the weights add up to 2.5. */
function sumOfNeighbours(row: Floats, x: i32): v128 {
  return (row.get4(x - 1) + row.get4(x + 1)) * splat(0.25) + (row.get4(x - STRIDE) + row.get4(x + STRIDE));
}

function blur(out: Floats, field: Floats): void {
  for (let y = 0; y < SIDE; y++) {
    const row = rowOf(field, y);
    for (let x = 0; x < SIDE; x += 4) {
      const beside = (row.get4(x - 1) + row.get4(x + 1)) * splat(0.15);
      rowOf(out, y).set4(x, beside + (row.get4(x - STRIDE) + row.get4(x) + row.get4(x + STRIDE)) * splat(0.7 / 3));
    }
  }
  mirror(out, 1, 1);
}

/** Finds how fast the water turns. It is blurred, or confinement would feed the grid's own noise and fray the ink. */
function findCurl(curl: Floats, u: Floats, v: Floats, spare: Floats): void {
  for (let y = 0; y < SIDE; y++) {
    for (let x = 0; x < SIDE; x += 4) rowOf(curl, y).set4(x, changeInX(rowOf(v, y), x) - changeInY(rowOf(u, y), x));
  }
  mirror(curl, 1, 1);
  for (let round = 0; round < 3; round++) {
    blur(spare, curl);
    blur(curl, spare);
  }
}

/** Viscosity, drag and confinement. */
function applyForces(nextU: Floats, nextV: Floats, u: Floats, v: Floats, curl: Floats, spread: f32, swirl: f32): void {
  const kept = splat((1 - DRAG) / (1 + 2.5 * spread));
  for (let y = 0; y < SIDE; y++) {
    const spin = rowOf(curl, y);
    for (let x = 0; x < SIDE; x += 4) {
      const towardsX = (abs4(spin.get4(x + 1)) - abs4(spin.get4(x - 1))) * splat(0.5);
      const towardsY = abs4(spin.get4(x + STRIDE)) - abs4(spin.get4(x - STRIDE));
      const push = (spin.get4(x) * splat(swirl)) / (length2(towardsX, towardsY) + splat(0.005));
      rowOf(nextU, y).set4(
        x,
        (rowOf(u, y).get4(x) + sumOfNeighbours(rowOf(u, y), x) * splat(spread)) * kept + towardsY * push,
      );
      rowOf(nextV, y).set4(
        x,
        (rowOf(v, y).get4(x) + sumOfNeighbours(rowOf(v, y), x) * splat(spread)) * kept - towardsX * push,
      );
    }
  }
}

/** Brings the water near an emitter towards the speed of its jet. */
function jet(u: Floats, v: Floats, emitter: Emitter, radius: f32): void {
  const right = cellAt(emitter.x + radius, SIDE / 2, SIDE - 1);
  const bottom = cellAt(emitter.y + radius, SIDE, SIDE - 1);
  for (let y = cellAt(emitter.y - radius, SIDE, SIDE); y <= bottom; y++) {
    const dy = splat((<f32>y / <f32>SIDE - emitter.y) / radius);
    for (let x = cellAt(emitter.x - radius, SIDE / 2, SIDE) & ~3; x <= right; x += 4) {
      const share = bump((ramp(x) * splat(2 / <f32>SIDE) - splat(emitter.x)) / splat(radius), dy) * splat(0.25);
      rowOf(u, y).set4(x, mix(rowOf(u, y).get4(x), splat(emitter.pushX), share));
      rowOf(v, y).set4(x, mix(rowOf(v, y).get4(x), splat(emitter.pushY), share));
    }
  }
}

function sample(field: Floats, cells: v128, across: v128, down: v128): v128 {
  const upper = rowOf(field, 0);
  const lower = rowOf(field, 1);
  return mix(
    mix(upper.gather(cells), upper.from(1).gather(cells), across),
    mix(lower.gather(cells), lower.from(1).gather(cells), across),
    down,
  );
}

/** Each cell takes the velocity of the place that its water came from. */
export function advect(rows: Slice, flow: Floats, forced: Floats): void {
  const nextU = flow;
  const nextV = flow.from(FIELD_LENGTH);
  const u = forced;
  const v = forced.from(FIELD_LENGTH);
  for (let y = rows.from; y < rows.to; y++) {
    for (let x = 0; x < SIDE; x += 4) {
      const fromX = clamp4(ramp(x) - rowOf(u, y).get4(x) * splat(0.5), splat(0), splat(<f32>SIDE - 1));
      const fromY = clamp4(splat(<f32>y) - rowOf(v, y).get4(x), splat(0), splat(<f32>SIDE - 1));
      const left = floor4(fromX);
      const top = floor4(fromY);
      const cells = toInt(top * splat(<f32>STRIDE) + left);
      rowOf(nextU, y).set4(x, boundAndFlush(sample(u, cells, fromX - left, fromY - top), FASTEST));
      rowOf(nextV, y).set4(x, boundAndFlush(sample(v, cells, fromX - left, fromY - top), FASTEST));
    }
  }
}

function relax(next: Floats, pressure: Floats, divergence: Floats): void {
  for (let y = 0; y < SIDE; y++) {
    const out = rowOf(next, y);
    const row = rowOf(pressure, y);
    const source = rowOf(divergence, y);
    // The factor is a little under 1 / 2.5, so that old pressure leaks away.
    for (let x = 0; x < SIDE; x += 4) out.set4(x, (sumOfNeighbours(row, x) - source.get4(x)) * splat(0.3998));
  }
  mirror(next, 1, 1);
}

/** Takes away the part of the flow that would compress the water. Jacobi sweeps start from the last step's pressure. */
function project(u: Floats, v: Floats, pressure: Floats, divergence: Floats, spare: Floats, sweeps: i32): void {
  for (let y = 0; y < SIDE; y++) {
    for (let x = 0; x < SIDE; x += 4) {
      rowOf(divergence, y).set4(x, changeInX(rowOf(u, y), x) + changeInY(rowOf(v, y), x));
    }
  }
  for (let sweep = 0; sweep < sweeps; sweep += 2) {
    relax(spare, pressure, divergence);
    relax(pressure, spare, divergence);
  }
  for (let y = 0; y < SIDE; y++) {
    for (let x = 0; x < SIDE; x += 4) {
      rowOf(u, y).set4(x, rowOf(u, y).get4(x) - changeInX(rowOf(pressure, y), x));
      rowOf(v, y).set4(x, rowOf(v, y).get4(x) - changeInY(rowOf(pressure, y), x));
    }
  }
  for (let index = 0; index < FIELD_LENGTH; index += 4) pressure.set4(index, boundAndFlush(pressure.get4(index), 1000));
}

function closeWalls(u: Floats, v: Floats): void {
  mirror(u, -1, 1);
  mirror(v, 1, -1);
}

/** A step of the flow is `stir`, `advect` and `balance`. This leaves the stirred u and v in `forced`, one after the other. */
export function stir(
  slice: Slice,
  forced: Floats,
  flow: Floats,
  emitters: Floats,
  count: i32,
  radius: f32,
  spread: f32,
  swirl: f32,
): void {
  const u = flow;
  const v = flow.from(FIELD_LENGTH);
  const forcedV = forced.from(FIELD_LENGTH);
  const curl = slice.scratch;
  findCurl(curl, u, v, forced);
  applyForces(forced, forcedV, u, v, curl, spread, swirl);
  for (let index = 0; index < count; index++) jet(forced, forcedV, emitterAt(emitters, index), radius);
  closeWalls(forced, forcedV);
}

/** Each sweep waits for the last, and the fields fit one core's cache, so this is one job. */
export function balance(slice: Slice, flow: Floats, sweeps: i32): void {
  const u = flow;
  const v = flow.from(FIELD_LENGTH);
  closeWalls(u, v);
  project(u, v, v.from(FIELD_LENGTH), slice.scratch, slice.scratch.from(FIELD_LENGTH), sweeps);
  closeWalls(u, v);
}
