import {
  Color,
  choose,
  clamp4,
  colorRamp,
  cosTurns,
  Floats,
  floor4,
  fract,
  hash4,
  Ints,
  lanesOf,
  min4,
  mix,
  nearness,
  placeStrokes,
  projectX,
  projectY,
  ramp,
  rampInt,
  Slice,
  saturate,
  sinTurns,
  splat,
  splatInt,
  styleStrokes,
  toInt,
  unit4,
} from "tapline/kernel";

// Particles are stored in fours: x, y and z, then the velocity's. They leave in threads, and threads in ribbons.
export const FOUR_PARTICLES = 24;
const THREADS_A_RIBBON = 16;
export const RIBBONS = 32;
const THREADS = RIBBONS * THREADS_A_RIBBON;
/** The field fills a cube of this half-side. */
const EXTENT: f32 = 2.2;
/** How fast the whole field turns about the y axis. */
const SWIRL: f32 = 0.75;

/** Where a ribbon starts: the middle of a short line, and the way from there to one of its ends. */
@unmanaged
export class Mouth {
  x: f32;
  y: f32;
  z: f32;
  toEndX: f32;
  toEndY: f32;
  toEndZ: f32;
}

function threadsAt(index: i32): v128 {
  return rampInt(index) & splatInt(THREADS - 1);
}

/** The ages of four particles, from 0 to 1. A thread's particles are evenly spaced in age. */
function ageOf(index: i32, count: i32, clock: f32): v128 {
  const inThread = splat(<f32>(index & ~(THREADS - 1)) / <f32>max(count & ~(THREADS - 1), THREADS));
  return fract(inThread + unit4(hash4(threadsAt(index))) + splat(clock));
}

/** Mixes two fixed fields into the present one. Neither has sources or sinks, so the mix has none. */
export function morph(slice: Slice, field: Floats, first: Floats, second: Floats, turns: f32): void {
  const cosine = cosTurns(splat(turns));
  const sine = sinTurns(splat(turns));
  for (let node = slice.from; node < slice.to; node++) {
    field.set4(node << 2, first.get4(node << 2) * cosine + second.get4(node << 2) * sine);
  }
}

/** The field at one of the four places that `notes` holds: their cells, then their fractions along each axis. */
function sample(field: Floats, side: i32, notes: Floats, lane: i32): v128 {
  const near = field.from(changetype<Ints>(notes)[lane] << 2);
  const far = near.from((side * side) << 2);
  const up = side << 2;
  const x = notes.splat(4 + lane);
  const y = notes.splat(8 + lane);
  const front = mix(mix(near.get4(0), near.get4(4), x), mix(near.get4(up), near.get4(up + 4), x), y);
  const back = mix(mix(far.get4(0), far.get4(4), x), mix(far.get4(up), far.get4(up + 4), x), y);
  return mix(front, back, notes.splat(12 + lane));
}

function inLattice(position: v128, size: i32): v128 {
  return clamp4((position + splat(EXTENT)) * splat(<f32>size / (2 * EXTENT)), splat(0), splat(<f32>size - 0.001));
}

/** Starts again, from their ribbon's mouth, the particles that a mask picks. */
function emit(four: Floats, index: i32, mouths: Floats, born: v128): void {
  const mouth = mouths.from(((index & (THREADS - 1)) / THREADS_A_RIBBON) * (offsetof<Mouth>() / 4));
  const across = ramp(index & (THREADS_A_RIBBON - 1)) * splat(2 / <f32>(THREADS_A_RIBBON - 1)) - splat(1);
  for (let axis = 0; axis < 3; axis++) {
    four.set4(
      axis << 2,
      choose(
        born,
        mouth.splat(axis) + across * mouth.splat(offsetof<Mouth>("toEndX") / 4 + axis),
        four.get4(axis << 2),
      ),
    );
  }
}

/**
 * Moves groups of four particles by a share of their life; `travel` is how far a whole life takes them.
 * With `settling`, each moves by that share of its own age instead, which builds the first state in a few passes.
 */
export function advance(
  slice: Slice,
  particles: Floats,
  count: i32,
  field: Floats,
  size: i32,
  mouths: Floats,
  clock: f32,
  share: f32,
  travel: f32,
  turbulence: f32,
  settling: bool,
): void {
  const side = size + 1;
  // The work is split into two passes, so that the loads of many particles overlap.
  for (let from = slice.from; from < slice.to; from += 64) {
    const to = min(from + 64, slice.to);
    for (let group = from; group < to; group++) {
      const four = particles.from(group * FOUR_PARTICLES);
      const notes = slice.scratch.from((group - from) * 20);
      const age = ageOf(group << 2, count, clock);
      const born = age < splat(share);
      if (!settling && v128.any_true(born)) emit(four, group << 2, mouths, born);
      const x = inLattice(four.get4(0), size);
      const y = inLattice(four.get4(4), size);
      const z = inLattice(four.get4(8), size);
      notes.set4(0, toInt(floor4(x) + (floor4(y) + floor4(z) * splat(<f32>side)) * splat(<f32>side)));
      notes.set4(4, fract(x));
      notes.set4(8, fract(y));
      notes.set4(12, fract(z));
      notes.set4(16, (settling ? age * splat(share) : min4(age, splat(share))) * splat(travel));
    }
    for (let group = from; group < to; group++) {
      const four = particles.from(group * FOUR_PARTICLES);
      const notes = slice.scratch.from((group - from) * 20);
      const a = sample(field, side, notes, 0);
      const b = sample(field, side, notes, 1);
      const c = sample(field, side, notes, 2);
      const d = sample(field, side, notes, 3);
      const strength = splat(turbulence);
      const vx = lanesOf(a, b, c, d, 0) * strength - four.get4(8) * splat(SWIRL);
      const vy = lanesOf(a, b, c, d, 1) * strength - four.get4(4) * splat(0.25);
      const vz = lanesOf(a, b, c, d, 2) * strength + four.get4(0) * splat(SWIRL);
      four.set4(0, four.get4(0) + vx * notes.get4(16));
      four.set4(4, four.get4(4) + vy * notes.get4(16));
      four.set4(8, four.get4(8) + vz * notes.get4(16));
      four.set4(12, vx);
      four.set4(16, vy);
      four.set4(20, vz);
    }
  }
}

export function gather(slice: Slice, particles: Floats, mouths: Floats): void {
  for (let group = slice.from; group < slice.to; group++) {
    emit(particles.from(group * FOUR_PARTICLES), group << 2, mouths, splatInt(-1));
  }
}

export function project(
  slice: Slice,
  records: Floats,
  particles: Floats,
  count: i32,
  clock: f32,
  camera: Floats,
  trail: f32,
  width: f32,
  brightness: f32,
  young: Color,
  grown: Color,
  old: Color,
): void {
  for (let group = slice.from; group < slice.to; group++) {
    const four = particles.from(group * FOUR_PARTICLES);
    const index = group << 2;
    const x = four.get4(0);
    const y = four.get4(4);
    const z = four.get4(8);
    const tailX = x - four.get4(12) * splat(trail);
    const tailY = y - four.get4(16) * splat(trail);
    const tailZ = z - four.get4(20) * splat(trail);
    const near = nearness(camera, x, y, z);
    const tailNear = nearness(camera, tailX, tailY, tailZ);
    placeStrokes(
      records,
      index,
      projectX(camera, tailX, tailY, tailZ, tailNear),
      projectY(camera, tailX, tailY, tailZ, tailNear),
      projectX(camera, x, y, z, near),
      projectY(camera, x, y, z, near),
    );
    const age = ageOf(index, count, clock);
    const fade = saturate(min4(min4(age * splat(7), (splat(1) - age) * splat(4)), splat(4) - near));
    const light = (fade * min4(near, splat(1.3)) * splat(brightness)) & i32x4.lt_s(rampInt(index), splatInt(count));
    const ribbon = unit4(hash4(threadsAt(index) >> 4));
    const hue = age * splat(1.7) + ribbon * splat(1.2) - splat(0.45);
    const color = colorRamp(hue, young, grown, old);
    styleStrokes(records, index, min4(near, splat(2.5)) * splat(width), color, light, light);
  }
}
