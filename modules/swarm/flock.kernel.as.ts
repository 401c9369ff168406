import {
  clamp4,
  Floats,
  fastSinTurns,
  hash4,
  Ints,
  lanesOf,
  mix,
  rampInt,
  Slice,
  splat,
  splatInt,
  sqrt4,
  toFloat,
  toInt,
} from "tapline/kernel";
import { FOUR_BOIDS } from "./boids.as";

export { FOUR_BOIDS } from "./boids.as";

// Each boid meets its neighbours through a grid that holds their summed velocity and their number, so the cost does
// not grow where they crowd.
const SIDE = 16;
export const CELLS = SIDE * SIDE * SIDE;
/** The grid fills a cube of this half-side. */
const EXTENT: f32 = 1.8;

/** Ten bits of a hash, from −0.5 to 0.5. */
function tenBits(bits: v128, skip: i32): v128 {
  return toFloat((bits << skip) >> 22) * splat(1 / <f32>1024);
}

/** A boid counts in a cell near it by chance, in proportion to how near: on average that hides the grid. */
function cellAlong(position: v128, jitter: v128): v128 {
  const cell = position * splat(<f32>SIDE / (2 * EXTENT)) + splat(<f32>(SIDE - 1) / 2) + jitter;
  return toInt(clamp4(cell, splat(1), splat(<f32>(SIDE - 2))));
}

/** One coordinate of the path that the flock's leader flies. */
function path(turns: v128, axis: i32): v128 {
  if (axis === 0) return splat(0.95) * fastSinTurns(turns * splat(3)) + splat(0.25) * fastSinTurns(turns * splat(8));
  if (axis === 1) return splat(0.33) * fastSinTurns(turns * splat(7)) + splat(0.12) * fastSinTurns(turns * splat(4));
  return splat(0.7) * fastSinTurns(turns * splat(4) + splat(0.2));
}

/** How far behind the leader a boid likes to fly, in laps of the path. */
function lagOf(group: i32, groups: i32): v128 {
  return splat((0.36 * <f32>group) / <f32>groups);
}

export function scatter(slice: Slice, boids: Floats, groups: i32, seed: u32, lap: f32): void {
  for (let group = slice.from; group < slice.to; group++) {
    const four = boids.from(group * FOUR_BOIDS);
    const turns = splat(lap) - lagOf(group, groups);
    const a = hash4(rampInt(group << 2) ^ splatInt(seed));
    const b = hash4(a);
    for (let axis = 0; axis < 3; axis++) {
      const here = path(turns, axis);
      four.set4(axis << 2, here + (tenBits(a, 10 * axis) + tenBits(b, 10 * axis)) * splat(0.22));
      four.set4(12 + (axis << 2), (path(turns + splat(0.005), axis) - here) * splat(5));
    }
  }
}

function deposit(grid: Floats, cell: i32, boid: v128): void {
  grid.set4(cell, grid.get4(cell) + boid);
}

/** Each part of the flock is summed in a grid of its own. `cells` notes where each boid was counted. */
export function census(part: Slice, boids: Floats, groupsInPart: i32, seed: u32, grids: Floats, cells: Ints): void {
  const grid = grids.from(part.index * CELLS * 4);
  const from = part.index * groupsInPart;
  const one = splat(1);
  memory.fill(changetype<usize>(grid), 0, CELLS * 16);
  for (let group = from; group < from + groupsInPart; group++) {
    const four = boids.from(group * FOUR_BOIDS);
    const bits = hash4(rampInt(group << 2) ^ splatInt(seed));
    const x = cellAlong(four.get4(0), tenBits(bits, 0));
    const y = cellAlong(four.get4(4), tenBits(bits, 10));
    const z = cellAlong(four.get4(8), tenBits(bits, 20));
    cells.set4(group << 2, (x << 2) | (y << 6) | (z << 10));
  }
  // The groups are taken in a scattered order, since neighbours would wait for each other's sums in the same cell.
  for (let turn = 0; turn < groupsInPart; turn++) {
    const group = from + ((turn * 67) & (groupsInPart - 1));
    const four = boids.from(group * FOUR_BOIDS);
    const own = cells.from(group << 2);
    const vx = four.get4(12);
    const vy = four.get4(16);
    const vz = four.get4(20);
    deposit(grid, own[0], lanesOf(vx, vy, vz, one, 0));
    deposit(grid, own[1], lanesOf(vx, vy, vz, one, 1));
    deposit(grid, own[2], lanesOf(vx, vy, vz, one, 2));
    deposit(grid, own[3], lanesOf(vx, vy, vz, one, 3));
  }
}

/** Gives each cell the velocity that its boids should take: their mean, and away from the more crowded side. */
export function findWantedVelocities(_: Slice, grids: Floats, parts: i32, separation: f32, wanted: Floats): void {
  for (let part = 1; part < parts; part++) {
    for (let at = 0; at < CELLS * 4; at += 4) deposit(grids, at, grids.get4(part * CELLS * 4 + at));
  }
  for (let cell = 0; cell < CELLS; cell++) {
    const here = grids.from(cell << 2);
    if (here[3] === 0) continue;
    const slope = f32x4(
      here[-1] - here[7],
      here[3 - 4 * SIDE] - here[3 + 4 * SIDE],
      here[3 - 4 * SIDE * SIDE] - here[3 + 4 * SIDE * SIDE],
      0,
    );
    wanted.set4(cell << 2, here.get4(0) / here.splat(3) + slope * splat(separation / (here[3] + 300)));
  }
}

export function fly(
  slice: Slice,
  boids: Floats,
  groups: i32,
  cells: Ints,
  wanted: Floats,
  lap: f32,
  seconds: f32,
  cohesion: f32,
  alignment: f32,
  turbulence: f32,
): void {
  const dt = splat(seconds);
  const agreement = splat(min<f32>(alignment * seconds, 1));
  for (let group = slice.from; group < slice.to; group++) {
    const four = boids.from(group * FOUR_BOIDS);
    const own = cells.from(group << 2);
    const a = wanted.get4(own[0]);
    const b = wanted.get4(own[1]);
    const c = wanted.get4(own[2]);
    const d = wanted.get4(own[3]);
    four.set4(12, mix(four.get4(12), lanesOf(a, b, c, d, 0), agreement));
    four.set4(16, mix(four.get4(16), lanesOf(a, b, c, d, 1), agreement));
    four.set4(20, mix(four.get4(20), lanesOf(a, b, c, d, 2), agreement));
  }
  const pull = splat(cohesion * seconds);
  const gust = splat(turbulence * seconds);
  const drift = splat(lap * 5);
  for (let group = slice.from; group < slice.to; group++) {
    const four = boids.from(group * FOUR_BOIDS);
    const turns = splat(lap) - lagOf(group, groups);
    const x = four.get4(0);
    const y = four.get4(4);
    const z = four.get4(8);
    const vx =
      four.get4(12) + (path(turns, 0) - x) * pull + fastSinTurns(y * splat(1.1) + z * splat(0.5) + drift) * gust;
    const vy =
      four.get4(16) + (path(turns, 1) - y) * pull + fastSinTurns(z * splat(0.9) - x * splat(0.7) - drift) * gust;
    const vz =
      four.get4(20) + (path(turns, 2) - z) * pull + fastSinTurns(x * splat(1.2) + y * splat(0.6) + drift) * gust;
    // Birds can neither hover nor race: the speed is drawn towards a cruise.
    const pace = sqrt4(vx * vx + vy * vy + vz * vz) + splat(0.01);
    const scale = mix(splat(1), splat(0.58) / pace, dt * splat(2.5));
    four.set4(12, vx * scale);
    four.set4(16, vy * scale);
    four.set4(20, vz * scale);
    four.set4(0, x + vx * scale * dt);
    four.set4(4, y + vy * scale * dt);
    four.set4(8, z + vz * scale * dt);
  }
}
