import { clamp, defineModule, fract, param, random, Strokes, sinTurns } from "tapline";
import kernel, { SEGMENTS_A_PART } from "./kernel.gen.ts";

const MOST_SEGMENTS = 32768;
const strokes = new Strokes();

export default defineModule({
  name: "spiro",
  description: "A spirograph in neon",
  overlay: true,
  example: "spiro(k=0.412, l=0.9, rounds=14, thickness=5)",
  params: {
    l: param.float("The pen's distance from the wheel's centre, in radii of the wheel", {
      default: 0.8,
      range: [0, 1.5],
      auto: ({ time, seed }) => 1.08 + 0.25 * sinTurns(time / 21 + random(seed, 0)),
    }),
    k: param.float("The wheel's radius, as a share of the ring's", {
      default: 0.36,
      range: [0.05, 0.95],
      auto: ({ time, seed }) => 0.385 + 0.055 * sinTurns(time / 300 + random(seed, 1)),
    }),
    rounds: param.float("Times that the wheel goes round the ring", {
      default: 18,
      range: [1, 100],
      presets: [14, 26, 40],
    }),
    spin: param.rate("Turns a second", { default: 0.015, range: [-0.25, 0.25] }),
    pulse: param.rate("Pulses of light that pass a point each second", { default: 0.06, range: [-0.5, 0.5] }),
    size: param.float("Radius of the figure", { default: 0.95, range: [0, 2] }),
    center: param.vector("Where its centre is", { default: [0, 0] }),
    thickness: param.float("Width of the line in pixels", { default: 2.4, range: [0, 8] }),
    brightness: param.float("Light of the line", { default: 1, range: [0, 2] }),
    color: param.color("Colour at the rim", { default: "#2890ff", presets: ["#2890ff", "#20e0b0", "#8050ff"] }),
    color2: param.color("Colour halfway in", { default: "#e838c8", presets: ["#e838c8", "#ff5060", "#40b0ff"] }),
    color3: param.color("Colour at the hub", { default: "#ffa828", presets: ["#ffa828", "#ffe8b0"] }),
  },
  draw(frame, values) {
    const { k, l, center } = values;
    const rounds = clamp(values.rounds, 0, 1000);
    const ratio = k === 0 ? 0 : clamp((1 - k) / k, -1000, 1000);
    const fit = values.size / Math.max(Math.abs(1 - k) + Math.abs(l * k), 1e-6);
    // A chord strays from its arc by the square of its length, so this keeps the error the same in pixels.
    const aTurn = 56 * Math.sqrt(frame.scale);
    const segments = Math.min(64 * Math.ceil((rounds * (1 + Math.abs(ratio)) * aTurn) / 64), MOST_SEGMENTS);
    frame.compute(
      kernel.trace,
      Math.ceil(segments / SEGMENTS_A_PART),
      strokes.reserve(frame, segments),
      segments,
      rounds,
      (1 - k) * fit,
      l * k * fit,
      ratio,
      fract(values.spin.phase),
      center[0],
      center[1],
      clamp(values.thickness, 0, 24),
      fract(values.pulse.phase),
      values.brightness,
      values.color3,
      values.color2,
      values.color,
    );
    strokes.draw(frame, "glowCurve", 0.7);
  },
});
