import {
  blend,
  Color,
  cosTurns,
  Floats,
  placeStrokes,
  ramp,
  Slice,
  saturate,
  sinTurns,
  splat,
  splatInt,
  styleStrokes,
  weights,
} from "tapline/kernel";

/** `along` runs from 0 at the hub to 1 at the tip. Segments are shortest near the hub, where a spoke bends most. */
function radiusAt(along: v128, length: f32): v128 {
  return along * (splat(0.5) + splat(0.5) * along) * splat(length);
}

/** Waves of light run outwards and die at the tip. */
function lightAt(along: v128, pulse: f32, brightness: f32): v128 {
  const wave = splat(1.45) + splat(0.5) * sinTurns(along * splat(2) - splat(pulse));
  return wave * saturate((splat(1) - along) * splat(4)) * splat(brightness);
}

/** One layer of spokes, each of `segments` strokes, from stroke `first`. The tips stay round the frame's centre. */
export function layer(
  _: Slice,
  records: Floats,
  first: i32,
  count: i32,
  segments: i32,
  hubX: f32,
  hubY: f32,
  length: f32,
  turn: f32,
  bend: f32,
  width: f32,
  pulse: f32,
  brightness: f32,
  inner: Color,
  middle: Color,
  outer: Color,
): void {
  const step = splat(1 / <f32>segments);
  const one = splat(1);
  for (let spoke = 0; spoke < count; spoke++) {
    const heading = splat(turn + <f32>spoke / <f32>count);
    for (let segment = 0; segment < segments; segment += 4) {
      const from = ramp(segment) * step;
      const to = ramp(segment + 1) * step;
      const r0 = radiusAt(from, length);
      const r1 = radiusAt(to, length);
      const a0 = heading + from * splat(bend);
      const a1 = heading + to * splat(bend);
      const index = first + spoke * segments + segment;
      placeStrokes(
        records,
        index,
        splat(hubX) * (one - from * from) + r0 * cosTurns(a0),
        splat(hubY) * (one - from * from) + r0 * sinTurns(a0),
        splat(hubX) * (one - to * to) + r1 * cosTurns(a1),
        splat(hubY) * (one - to * to) + r1 * sinTurns(a1),
      );
      const near = blend(splatInt(inner), splatInt(middle), weights(from * splat(3)));
      const color = blend(near, splatInt(outer), weights(from * splat(3) - splat(0.8)));
      styleStrokes(
        records,
        index,
        splat(width) * (splat(0.75) + splat(0.6) * from),
        color,
        lightAt(from, pulse, brightness),
        lightAt(to, pulse, brightness),
      );
    }
  }
}
