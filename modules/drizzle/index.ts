import { cosTurns, defineModule, param, random, sinTurns, upscale } from "tapline";
import kernel from "./kernel.gen.ts";
import ripples, { FIELD_LENGTH, SIDE } from "./ripples.kernel.gen.ts";

export default defineModule({
  name: "drizzle",
  description: "Rain on water: lit by two lamps when alone, masking or refracting a picture below",
  overlay: true,
  params: {
    viscosity: param.float("Share of a ripple's height lost in a step", {
      default: 0.01,
      min: 0,
      max: 1,
      range: [0, 0.1],
      presets: [0.005, 0.01, 0.03, 0.05],
    }),
    style: param.choice("What ripples do to a picture: shade it (mask) or refract it (map)", ["mask", "map"]),
    rainfall: param.float("Drops in each 60th of a second", {
      default: 20,
      min: 0,
      max: 1000,
      range: [0, 100],
      presets: [5, 20, 40],
    }),
    relief: param.float("How steep the ripples look", { default: 1, range: [0, 3], presets: [0.7, 1, 1.5] }),
    light: param.vector("Where the main lamp is mirrored, from -1 to 1; the other is opposite", {
      default: [0.5, -0.6],
      auto: ({ time }) => [0.5 * cosTurns(time / 47), -0.62 + 0.15 * sinTurns(time / 29)] as const,
    }),
    color: param.color("The water", { default: "#082c58", presets: ["#082c58", "#053a3c", "#1c1650"] }),
    light_color: param.color("The main lamp", { default: "#ffa238", presets: ["#ffa238", "#d8f0ff", "#ff9ab8"] }),
    accent: param.color("The other lamp", { default: "#1690c8", presets: ["#1690c8", "#18b090", "#7848e0"] }),
  },
  create: ({ state }) => ({
    /** The water's height now and a step ago. They swap places at each step. */
    fields: [state.floats(FIELD_LENGTH), state.floats(FIELD_LENGTH)] as const,
    newest: state.ints(1),
  }),
  simulation: {
    inputs: ["viscosity", "rainfall"],
    warmup: 60,
    step(step, { viscosity, rainfall }, { fields, newest }) {
      const now = fields[newest[0] ? 1 : 0];
      const before = fields[newest[0] ? 0 : 1];
      step.compute(ripples.rain, 1, now, before, Math.floor(rainfall + random(step.seed, 0)), step.seed);
      step.compute(ripples.spread, SIDE, now, before, (1 - viscosity) ** 2);
      newest[0] = newest[0] ? 0 : 1;
    },
  },
  draw(frame, { style, relief, light, color, light_color, accent }, { fields, newest }) {
    const heights = fields[newest[0] ? 1 : 0];
    const alone = frame.blank && !frame.texture;
    const small = frame.width <= SIDE && frame.height <= SIDE;
    const grid = alone && small ? frame : frame.offscreen(SIDE, Math.min(SIDE, frame.height));
    if (alone) {
      grid.run(kernel.water, heights, relief, light[0], light[1], color, light_color, accent);
      if (!small) upscale(frame, grid.snapshot());
      return;
    }
    // A texture is dim on calm water, so that the overlays above, which draw with it too, stand out.
    const calm = frame.blank ? 80 : style === "mask" ? 180 : 240;
    grid.run(kernel.optics, heights, relief, light[0], light[1], calm, style === "mask" ? 330 : 90);
    const optics = frame.offscreen();
    upscale(optics, grid.snapshot());
    const below = (frame.blank && frame.texture) || frame.snapshot();
    frame.run(style === "mask" ? kernel.mask : kernel.refract, below, optics.snapshot(), light_color);
  },
});
