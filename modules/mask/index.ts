import { blur, defineModule, param } from "tapline";
import kernel from "./kernel.gen.ts";

/** A blurred edge is about this many standard deviations wide. */
const DEVIATIONS = 4;

export default defineModule({
  name: "mask",
  description: "Shows one module, or the picture below, where another is bright",
  seedless: true,
  overlay: true,
  solo: true,
  unlisted: true,
  wraps: "module",
  example: 'mask(module=plasma, with=text(string="mask", size=640, weight=black), softness=0.02)',
  params: {
    module: param.module("What is shown; with none, the picture below stays where the mask is bright", {
      default: "none",
    }),
    with: param.module("The mask, drawn on black: white shows all, and grey a part", {
      default: "shapes(type=circle, gloss=0, color=#ffffff, accent=#ffffff)",
    }),
    invert: param.bool("Show where the mask is dark", { default: false }),
    softness: param.float("Width of the blur at the mask's edges, in half heights", { default: 0, range: [0, 1] }),
  },
  draw(frame, { module, with: shape, invert, softness }) {
    const shown = frame.fork();
    shown.draw(module);
    if (!module) frame.clear();
    const mask = frame.offscreen();
    mask.draw(shape);
    if (!mask.blank) blur(mask, (softness * frame.height) / 2 / DEVIATIONS);
    frame.run(kernel.reveal, shown.snapshot(), mask.snapshot(), invert);
  },
});
