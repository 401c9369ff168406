import { defineModule, fract, param, TAU } from "tapline";
import kernel from "./kernel.gen.ts";

export default defineModule({
  name: "blinds",
  description: "Slats that open and close in a wave",
  overlay: true,
  example: "blinds(count=12, step=0.22)",
  params: {
    orientation: param.choice("Direction of the slats", ["horizontal", "vertical"]),
    count: param.int("Number of slats", {
      default: 16,
      min: 0,
      max: 8192,
      range: [1, 64],
      presets: [2, 4, 8, 12, 16, 24, 32],
    }),
    phase: param.float("Turn of the first slat in radians: edge on at 0, shut at π/2", {
      tap: "T",
      range: [0, TAU],
      auto: ({ time }) => time + 0.5,
    }),
    step: param.float("Turn from one slat to the next, in radians", {
      default: 0.1,
      range: [-1, 1],
      presets: [0.1, 0.2, 0.4],
    }),
    gloss: param.float("Depth of the slats' shading; 0 is flat", { default: 0.6, range: [0, 1] }),
    color: param.color("Colour at the left", { default: "#ffd9a0", presets: ["#ffd9a0", "#a0f0ff", "#ffffff"] }),
    accent: param.color("Colour at the right", { default: "#ff4f9a", presets: ["#ff4f9a", "#6a7bff", "#ff8a3c"] }),
  },
  draw(frame, { orientation, count, phase, step, gloss, color, accent }) {
    if (count === 0) return;
    const vertical = orientation === "vertical";
    const across = vertical ? frame.width : frame.height;
    const vectors = Math.ceil(across / 4);
    const covers = frame.ints(4 * vectors);
    const lights = frame.ints(4 * vectors);
    frame.compute(
      kernel.profile,
      vectors,
      covers,
      lights,
      count / across,
      fract(phase / TAU),
      fract(step / TAU),
      gloss,
    );
    const colors = frame.ints(12 * Math.ceil(frame.width / 4), false);
    frame.compute(kernel.spreadColors, 1, colors, frame.width, color, accent);
    frame.run(frame.blank ? kernel.slatsOnBlack : kernel.slats, vertical, covers, lights, color, colors);
  },
});
