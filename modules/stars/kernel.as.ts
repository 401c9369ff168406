import {
  blend,
  Color,
  Floats,
  fract,
  hash4,
  min4,
  placeStrokes,
  rampInt,
  Slice,
  saturate,
  sinTurns,
  splat,
  splatInt,
  styleStrokes,
  unit4,
  weights,
} from "tapline/kernel";

/** Fewer stars are not worth waking another thread for. */
export const STARS_A_PART = 1024;
/** The depth at which a star passes the camera, where 1 is the far end of the field. */
const NEAREST: f32 = 0.03;
/** Half the side of the field. */
const SPREAD: f32 = 1.5;

/** Each star is a closed form of the distance flown: it starts a new lap at a new place. */
export function place(
  parts: Slice,
  records: Floats,
  first: i32,
  count: i32,
  seed: u32,
  laps: u32,
  flown: f32,
  streak: f32,
  cosine: f32,
  sine: f32,
  centerX: f32,
  centerY: f32,
  size: f32,
  brightness: f32,
  tailShare: f32,
  twinkle: f32,
  cool: Color,
  warm: Color,
): void {
  const one = splat(1);
  const end = min(parts.to * STARS_A_PART, count);
  for (let index = parts.from * STARS_A_PART; index < end; index += 4) {
    const star = hash4(i32x4.add(rampInt(first + index), splatInt(seed)));
    const progress = unit4(star) + splat(flown);
    const lap = i32x4.sub(splatInt(laps), progress >= one);
    const a = hash4(i32x4.add(star, i32x4.mul(lap, splatInt(0x9e3779b9))));
    const b = hash4(a);
    const c = hash4(b);
    const age = fract(progress);
    const fieldX = (unit4(a) - splat(0.5)) * splat(2 * SPREAD);
    const fieldY = (unit4(b) - splat(0.5)) * splat(2 * SPREAD);
    const x = fieldX * splat(cosine) - fieldY * splat(sine);
    const y = fieldX * splat(sine) + fieldY * splat(cosine);
    const depth = one - age * splat(1 - NEAREST);
    const head = one / depth;
    const tail = one / f32x4.pmax(depth + splat(streak), depth * splat(0.5));
    const cx = splat(centerX);
    const cy = splat(centerY);
    placeStrokes(records, index, cx + x * tail, cy + y * tail, cx + x * head, cy + y * head);

    const magnitude = unit4(c);
    const width =
      splat(size) *
      (splat(0.6) + splat(0.6) * magnitude * magnitude) *
      min4(head * splat(0.25) + splat(0.7), splat(2.8));
    const flicker = splat(0.85) + splat(0.15) * sinTurns(unit4(c << 8) + splat(twinkle));
    const fade = saturate(age * splat(4)) * saturate((one - age) * splat(30));
    const light = splat(brightness) * fade * flicker * (splat(0.55) + splat(0.35) * magnitude + splat(0.6) * age);
    const heat = unit4(c << 16);
    const color = blend(splatInt(cool), splatInt(warm), weights((heat - splat(0.45)) * splat(2.5)));
    const exists = i32x4.lt_s(rampInt(index), splatInt(count));
    styleStrokes(records, index, width & exists, color, light * splat(tailShare), light);
  }
}
