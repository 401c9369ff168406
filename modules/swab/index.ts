import { clamp, defineModule, fract, param } from "tapline";
import kernel, { NOISE_PERIOD } from "./kernel.gen.ts";

export default defineModule({
  name: "swab",
  description: "Veils of light from moving slices of 3D gradient noise: three for colour and one for brightness",
  params: {
    speed: param.rate("Pace of the slices through the noise", { default: 0.12, range: [-1, 1] }),
    drift: param.rate("Pace of the slide sideways", { default: 0.04, range: [-1, 1] }),
    scale: param.float("Features across the frame", { default: 1, range: [0.3, 4], presets: [0.7, 1, 1.5] }),
    folds: param.float("Number of veils from dark to bright", { default: 2.5, range: [0, 8], presets: [1.5, 2.5, 4] }),
    glow: param.float("Strength of the veils' edges", { default: 1, range: [0, 3] }),
    first: param.color("Colour of the first slice", { default: "#ff5a28", presets: ["#ff5a28", "#ff2a6a", "#ff0000"] }),
    second: param.color("Colour of the second", { default: "#00c8f0", presets: ["#00c8f0", "#ffb020", "#00ff00"] }),
    third: param.color("Colour of the third", { default: "#7a14e6", presets: ["#7a14e6", "#4030ff", "#0060ff"] }),
  },
  draw(frame, { speed, drift, scale, folds, glow, first, second, third }) {
    const depth = NOISE_PERIOD * fract(speed.phase / NOISE_PERIOD);
    const slide = NOISE_PERIOD * fract(drift.phase / NOISE_PERIOD);
    const pitch = clamp(scale, -1000, 1000);
    const veils = clamp(folds, -1000, 1000);
    frame.run(kernel.swab, frame.seed, depth, slide, pitch, veils, clamp(glow, 0, 100), first, second, third);
  },
});
