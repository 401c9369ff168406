import { clamp, cosTurns, defineModule, type Frame, param, random, sinTurns, type ValuesOf } from "tapline";
import kernel, { Ball } from "./kernel.gen.ts";

const COLORS = ["first", "second", "third", "fourth"] as const;

const params = {
  count: param.int("Number of balls", { default: 10, min: 1, max: 64, range: [1, 24], presets: [6, 10, 16] }),
  min_t: param.float("The field at the band's outer edge; a ball alone peaks at 1", {
    default: 0.3,
    range: [0.05, 1],
  }),
  max_t: param.float("The field at its inner edge; it breathes until it is set or keyed", {
    range: [0.1, 3],
    auto: ({ time }) => 0.8 + 0.14 * sinTurns(time / 7),
  }),
  speed: param.rate("Laps a second", { default: 0.07, range: [-0.5, 0.5] }),
  size: param.float("Size of the balls", { default: 1, range: [0.3, 2], presets: [0.8, 1, 1.2] }),
  spread: param.float("How far the balls wander", { default: 0.75, range: [0, 1.2] }),
  glow: param.float("Strength of the light around the band", { default: 1, range: [0, 3] }),
  first: param.color("First colour of the balls", { default: "#ff9a10", presets: ["#ff9a10", "#30f090"] }),
  second: param.color("Second colour", { default: "#ff1f6e", presets: ["#ff1f6e", "#ff4a20"] }),
  third: param.color("Third colour", { default: "#6a2cff", presets: ["#6a2cff", "#d030ff"] }),
  fourth: param.color("Fourth colour", { default: "#00c0ff", presets: ["#00c0ff", "#2070ff"] }),
  background: param.color("Colour behind them", { default: "#0c0a26", presets: ["#0c0a26", "#04161e"] }),
};

/** Balls on Lissajous curves of their own, taking the colours in turn. */
function placeBalls(frame: Frame, values: ValuesOf<typeof params>): Float32Array {
  const { seed, aspect } = frame;
  const { count } = values;
  const laps = values.speed.phase;
  const size = clamp(Math.abs(values.size), 1e-3, 1000);
  const spread = clamp(values.spread, -1000, 1000);
  const balls = frame.floats(Ball.WORDS * count);
  for (let index = 0; index < count; index++) {
    const at = Ball.WORDS * index;
    // Starting evenly spaced, they never all gather in one corner.
    const start = index / count + random(seed, -1);
    balls[at + Ball.x] = spread * aspect * sinTurns(laps * (0.5 + 0.5 * random(seed, 3 * index)) + start);
    balls[at + Ball.y] = spread * 0.85 * cosTurns(laps * (0.7 + 0.7 * random(seed, 3 * index + 1)) + 3 * start);
    balls[at + Ball.reach] = size * (0.42 + 0.28 * random(seed, 3 * index + 2));
    const color = values[COLORS[index % COLORS.length] ?? "first"];
    for (let channel = 0; channel < 3; channel++) balls[at + Ball.red + channel] = clamp(color[channel] ?? 0, 0, 1);
  }
  return balls;
}

export default defineModule({
  name: "meta2d",
  description: "Coloured metaballs: the band between two thresholds of their field, as glowing glass",
  params,
  draw(frame, values) {
    const { count, min_t, max_t, glow, background } = values;
    const low = clamp(Math.min(min_t, max_t), 1e-3, 100);
    const high = clamp(Math.max(min_t, max_t), low + 1e-4, 101);
    frame.run(kernel.metaballs, placeBalls(frame, values), count, low, high, clamp(glow, 0, 100), background);
  },
});
