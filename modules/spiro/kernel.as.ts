import {
  abs4,
  Color,
  colorRamp,
  cosTurns,
  Floats,
  fract,
  length2,
  placeStrokes,
  ramp,
  Slice,
  saturate,
  smooth,
  splat,
  styleStrokes,
} from "tapline/kernel";

/** Fewer segments are not worth waking another thread for. */
export const SEGMENTS_A_PART = 1024;
/** Bright heads that run along the curve at one time. */
const PULSES: f32 = 5;

/** One coordinate of the pen: a wheel's centre circles once a round, and the pen circles that `ratio` times. */
function pen(rounds: v128, arm: f32, reach: f32, ratio: f32, turn: f32): v128 {
  return splat(arm) * cosTurns(rounds + splat(turn)) + splat(reach) * cosTurns(splat(turn) - rounds * splat(ratio));
}

/** `along` runs from −0.5 to 0.5. Both ends fade, so that the curve has no loose threads. */
function lightAt(along: v128, pulse: f32, brightness: f32): v128 {
  const behind = fract(along * splat(PULSES) - splat(pulse));
  const squared = behind * behind;
  const comet = squared * squared * squared * saturate((splat(1) - behind) * splat(60));
  return smooth((splat(0.5) - abs4(along)) * splat(25)) * (splat(0.85) + splat(1.1) * comet) * splat(brightness);
}

export function trace(
  parts: Slice,
  records: Floats,
  segments: i32,
  rounds: f32,
  arm: f32,
  reach: f32,
  ratio: f32,
  turn: f32,
  x: f32,
  y: f32,
  width: f32,
  pulse: f32,
  brightness: f32,
  inner: Color,
  middle: Color,
  outer: Color,
): void {
  const step = splat(1 / <f32>segments);
  const hole = abs(abs(arm) - abs(reach));
  const perRadius: f32 = 2 / max<f32>(abs(arm) + abs(reach) - hole, 1e-6);
  const end = min(parts.to * SEGMENTS_A_PART, segments);
  for (let index = parts.from * SEGMENTS_A_PART; index < end; index += 4) {
    const from = ramp(index) * step - splat(0.5);
    const to = ramp(index + 1) * step - splat(0.5);
    const x0 = pen(from * splat(rounds), arm, reach, ratio, turn);
    const y0 = pen(from * splat(rounds), arm, reach, ratio, turn - 0.25);
    const x1 = pen(to * splat(rounds), arm, reach, ratio, turn);
    const y1 = pen(to * splat(rounds), arm, reach, ratio, turn - 0.25);
    placeStrokes(records, index, x0 + splat(x), y0 + splat(y), x1 + splat(x), y1 + splat(y));
    const outwards = (length2(x0 + x1, y0 + y1) * splat(0.5) - splat(hole)) * splat(perRadius);
    const color = colorRamp(outwards, inner, middle, outer);
    styleStrokes(records, index, splat(width), color, lightAt(from, pulse, brightness), lightAt(to, pulse, brightness));
  }
}
