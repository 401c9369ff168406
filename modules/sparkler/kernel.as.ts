import {
  blend,
  blue,
  Color,
  Cover,
  choose,
  dither,
  exp2,
  Floats,
  fastSinTurns,
  green,
  hash4,
  min4,
  nearness,
  packLevels,
  placeStrokes,
  projectX,
  projectY,
  rampInt,
  red,
  Slice,
  saturate,
  splat,
  splatInt,
  sqrt4,
  styleStrokes,
  unit4,
  weights,
} from "tapline/kernel";
import { AGE, fourAt, LIFE, TINT, VELOCITY, X, Y, Z } from "./sparks.as";

/** The air takes this share of a spark's speed a second, so that it ends up sinking at an even pace. */
const DRAG: f32 = 1.9;
const GOLD: Color = 0xff3c9cff;
const WHITE: Color = 0xffe0f4ff;

/** The exact path under drag and gravity: how far a spark's excess over its sinking speed carries it in a time. */
function carry(seconds: v128): v128 {
  return (splat(1) - exp2(seconds * splat(-DRAG * <f32>Math.LOG2E))) * splat(1 / DRAG);
}

function along(four: Floats, axis: i32, seconds: v128, carried: v128, sinking: f32): v128 {
  const velocity = four.get4(VELOCITY + axis);
  if (axis !== Y) return four.get4(axis) + velocity * carried;
  return four.get4(Y) + (velocity + splat(sinking)) * carried - splat(sinking) * seconds;
}

export function fall(slice: Slice, sparks: Floats, capacity: i32, first: i32, seconds: f32, sinking: f32): void {
  const time = splat(seconds);
  const carried = carry(time);
  const kept = splat(1) - carried * splat(DRAG);
  for (let group = slice.from; group < slice.to; group++) {
    const four = fourAt(sparks, capacity, first + (group << 2));
    for (let axis = X; axis <= Z; axis += 4) {
      const limit = splat(axis === Y ? -sinking : 0);
      four.set4(axis, along(four, axis, time, carried, sinking));
      four.set4(VELOCITY + axis, limit + (four.get4(VELOCITY + axis) - limit) * kept);
    }
    four.set4(AGE, four.get4(AGE) + time);
  }
}

/** Pushes the sparks within a radius away from a burst, but for its own, which are no older than `blastSeconds`. */
export function blast(
  slice: Slice,
  sparks: Floats,
  capacity: i32,
  first: i32,
  center: Floats,
  radius: f32,
  blastSeconds: f32,
  strength: f32,
): void {
  for (let group = slice.from; group < slice.to; group++) {
    const four = fourAt(sparks, capacity, first + (group << 2));
    const x = four.get4(X) - center.splat(0);
    const y = four.get4(Y) - center.splat(1);
    const z = four.get4(Z) - center.splat(2);
    const distance = sqrt4(x * x + y * y + z * z);
    const pushed = (distance < splat(radius)) & (four.get4(AGE) > splat(blastSeconds));
    const scale = ((splat(strength) - distance * splat(strength / radius)) / (distance + splat(0.05))) & pushed;
    four.set4(VELOCITY + X, four.get4(VELOCITY + X) + x * scale);
    four.set4(VELOCITY + Y, four.get4(VELOCITY + Y) + y * scale);
    four.set4(VELOCITY + Z, four.get4(VELOCITY + Z) + z * scale);
  }
}

/** The night, darkest at the top. */
export function sky(band: Cover, color: Color): void {
  const pixels = splatInt(color);
  const width = band.width;
  for (let y = band.top; y < band.bottom; y++) {
    const down = (band.viewY(y) + 1) / 2;
    const level = splat(255 * (0.12 + 0.88 * down * down));
    const noise = dither(y);
    const four = packLevels(red(pixels) * level + noise, green(pixels) * level + noise, blue(pixels) * level + noise);
    const row = band.row(y);
    for (let x = 0; x < width; x += 4) row.set4(x, four);
  }
}

/** Gives each spark a head, and a trail that follows its path backwards. */
export function project(
  slice: Slice,
  heads: Floats,
  trails: Floats,
  sparks: Floats,
  capacity: i32,
  first: i32,
  camera: Floats,
  sinking: f32,
  trail: f32,
  segments: i32,
  width: f32,
  headScale: f32,
  brightness: f32,
  color1: Color,
  color2: Color,
  color3: Color,
  color4: Color,
): void {
  const one = splat(1);
  for (let group = slice.from; group < slice.to; group++) {
    const place = (first + (group << 2)) & (capacity - 1);
    const four = fourAt(sparks, capacity, place);
    const age = four.get4(AGE);
    const alive = age < four.get4(LIFE);
    const spent = age / four.get4(LIFE);
    const tint = four.get4(TINT);
    const ember = tint < splat(0);
    const early = choose(tint < one, splatInt(color1), splatInt(color2));
    const late = choose(tint < splat(3), splatInt(color3), splatInt(color4));
    const own = choose(ember, splatInt(GOLD), choose(tint < splat(2), early, late));

    let near = nearness(camera, four.get4(X), four.get4(Y), four.get4(Z));
    let x = projectX(camera, four.get4(X), four.get4(Y), four.get4(Z), near);
    let y = projectY(camera, four.get4(X), four.get4(Y), four.get4(Z), near);
    const size = (min4(near, splat(2.5)) * splat(width) * choose(ember, splat(0.75), one)) & alive;
    const light = splat(brightness) * saturate(splat(4) - near) * saturate((one - spent) * splat(3));
    // Sparks glitter as they burn out.
    const luck = unit4(hash4(rampInt(place)));
    const glitter = fastSinTurns(age * (splat(5) + luck * splat(5)) + luck * splat(9));
    const flicker = one + glitter * saturate(spent * splat(3) - one);
    const headColor = blend(own, splatInt(WHITE), weights(splat(0.5) - age * splat(2)));
    const headLight = light * flicker * choose(ember, splat(0.8), splat(1.5));
    placeStrokes(heads, group << 2, x, y, x, y);
    styleStrokes(heads, group << 2, size * splat(headScale), headColor, headLight, headLight);

    const length = min4(age, splat(trail) * choose(ember, splat(0.15), one));
    const glow = light * (one - spent * splat(0.55)) * saturate(splat(0.25) + age * splat(3));
    for (let segment = 0; segment < segments; segment++) {
      const back = length * splat(-(<f32>(segment + 1)) / <f32>segments);
      const carried = carry(back);
      const pastX = along(four, X, back, carried, sinking);
      const pastY = along(four, Y, back, carried, sinking);
      const pastZ = along(four, Z, back, carried, sinking);
      near = nearness(camera, pastX, pastY, pastZ);
      const nextX = projectX(camera, pastX, pastY, pastZ, near);
      const nextY = projectY(camera, pastX, pastY, pastZ, near);
      const from = splat(<f32>(segments - segment) / <f32>segments);
      const to = from - splat(1 / <f32>segments);
      const index = (group * segments + segment) << 2;
      placeStrokes(trails, index, x, y, nextX, nextY);
      styleStrokes(trails, index, size & (near > splat(0)), own, glow * from, glow * to);
      x = nextX;
      y = nextY;
    }
  }
}
