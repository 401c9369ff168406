import { clamp, defineModule, fract, mixColors, param, Strokes, sinTurns } from "tapline";
import kernel from "./kernel.gen.ts";

const MOST_SEGMENTS = 160;
const strokes = new Strokes();
const tint: [number, number, number] = [0, 0, 0];

export default defineModule({
  name: "spokes",
  description: "Twisted spokes of light from a moving centre",
  overlay: true,
  example: "spokes(count=10, twist=0.25, thickness=7)",
  params: {
    iterations: param.int("Layers of spokes, each twisted more than the last", {
      default: 3,
      min: 1,
      max: 8,
      presets: [1, 2, 3, 4],
    }),
    count: param.int("Spokes in a layer", {
      default: 4,
      min: 1,
      max: 100,
      range: [1, 40],
      presets: [4, 6, 10, 15, 25],
    }),
    twist: param.float("How far the spokes curl", {
      default: 0.0625,
      range: [-4, 4],
      presets: [-1, -0.25, -0.125, 0.0625, 0.125, 0.25, 1],
    }),
    thickness: param.float("Width of a spoke near the centre, in pixels", {
      default: 3,
      range: [0, 10],
      presets: [2, 3, 5],
    }),
    spin: param.rate("Turns a second", { default: -0.05, range: [-0.5, 0.5] }),
    pulse: param.rate("Waves of light sent outwards a second", { default: 0.6, range: [-3, 3] }),
    length: param.float("Length of a spoke, where 1 reaches the frame's sides", { default: 0.85, range: [0, 1.5] }),
    center: param.vector("Where the spokes meet", {
      default: [0, 0],
      auto: ({ time }) => [0.5 * sinTurns(time / 13), 0.3 * sinTurns(time / 9 + 0.3)],
    }),
    brightness: param.float("Light of the spokes", { default: 1, range: [0, 2] }),
    color: param.color("Colour at the centre", { default: "#ff9820", presets: ["#ff9820", "#40ffd0", "#ffffff"] }),
    color2: param.color("Colour halfway out", { default: "#ff2880", presets: ["#ff2880", "#ff5020"] }),
    color3: param.color("Colour at the tips", { default: "#2888ff", presets: ["#2888ff", "#9048ff"] }),
  },
  draw(frame, values) {
    const { iterations, count, twist, center, brightness, color } = values;
    // The curl grows like a square root of the twist, so that slight twists show and strong ones stay legible.
    const curl = clamp(twist / Math.sqrt(Math.abs(twist) + 0.02), -4, 4);
    const segments = Math.min(4 * Math.ceil(5 + 16 * Math.abs(curl)), MOST_SEGMENTS);
    const width = clamp(values.thickness, 0, 24);
    const records = strokes.reserve(frame, iterations * count * segments);
    for (let layer = 0; layer < iterations; layer++) {
      const depth = layer / Math.max(iterations - 1, 1);
      frame.compute(
        kernel.layer,
        1,
        records,
        layer * count * segments,
        count,
        segments,
        center[0],
        center[1],
        values.length * Math.max(frame.aspect, 1) * (1 - 0.3 * depth),
        fract(values.spin.phase * (1 + 0.5 * depth) + layer / (iterations * count)),
        curl * (0.8 + 0.9 * depth),
        width * (1 - 0.3 * depth),
        fract(values.pulse.phase + layer / iterations),
        brightness,
        color,
        values.color2,
        mixColors(tint, values.color3, values.color2, 0.8 * depth),
      );
    }
    strokes.draw(frame, "glowCurve", 0.8);
    strokes.begin(frame, 1);
    strokes.point(center[0], center[1], 12 * width, color, 1.8 * brightness);
    strokes.draw(frame, "glow");
  },
});
