import { defineModule, param, pow, STEPS_A_SECOND, sinTurns, upscale } from "tapline";
import { clockGrid, EMITTERS_LENGTH, figureEight } from "./emitters.ts";
import flowKernel, { FIELD_LENGTH, FLOW_LENGTH, SIDE } from "./flow.kernel.gen.ts";
import inkKernel, { HEIGHT, INK_BYTES, WIDTH } from "./ink.kernel.gen.ts";
import lightKernel from "./light.kernel.gen.ts";

/** A coefficient of diffusion, in tank heights squared a second, as cells squared a step. */
function perStep(coefficient: number, cells: number): number {
  return (coefficient * cells * cells) / STEPS_A_SECOND;
}

export default defineModule({
  name: "flui2d",
  description: "Four luminous inks swirling in a stable fluid",
  params: {
    viscosity: param.float("How thick the fluid is", {
      default: 1e-9,
      min: 0,
      range: [0, 0.001],
      presets: [1e-9, 1e-5, 1e-4],
    }),
    diffusion: param.float("How fast the ink spreads by itself", {
      default: 1e-5,
      min: 0,
      range: [0, 0.001],
      presets: [1e-9, 1e-6, 1e-5],
    }),
    decay: param.float("How fast the ink fades: half is gone in about 4 s at 0.0001, and in 0.4 s at 0.01", {
      default: 1e-4,
      min: 0,
      range: [0, 0.01],
      presets: [2e-5, 1e-4, 3e-4],
    }),
    emitters: param.choice("Jets that chase along a figure of eight, or turn in a grid", ["figure8", "clockgrid"]),
    clockstep: param.float("Turns by which each jet leads the last", {
      default: 0.5,
      range: [0, 1],
      presets: [0.05, 0.1, 0.25, 0.33, 0.5],
      when: ({ emitters }) => emitters === "clockgrid",
    }),
    start: param.choice("Whether the tank starts with ink in it", ["marbled", "empty"], { presets: ["marbled"] }),
    speed: param.rate("Laps of the emitters a second", { default: 0.07, range: [-0.5, 0.5] }),
    force: param.float("Strength of the jets", { default: 1, min: -10, max: 10, range: [0, 3] }),
    amount: param.float("How much ink the jets pour", { default: 0.5, min: 0, max: 1 }),
    size: param.float("Radius of a jet, in frame heights", { default: 0.08, min: 0.005, max: 1, range: [0.02, 0.2] }),
    swirl: param.float("How strongly eddies are kept alive", { default: 1, min: 0, max: 10, range: [0, 4] }),
    sweeps: param.int("Passes of the pressure solver in each step, rounded up to an even number", {
      default: 20,
      min: 2,
      max: 1000,
      range: [2, 200],
      tap: false,
    }),
    exposure: param.float("Brightness of the ink", { default: 1, min: 0, range: [0, 4] }),
    relief: param.float("How much the ink's edges catch the light", { default: 1, range: [0, 4], presets: [0, 1, 2] }),
    veins: param.float("Strength of the bright veins within the ink", {
      default: 1,
      range: [0, 3],
      presets: [0, 1, 2],
    }),
    ink1: param.color("First ink", { default: "#ff1e6e", presets: ["#ff1e6e", "#ff3c14"] }),
    ink2: param.color("Second ink", { default: "#ff7814", presets: ["#ff7814", "#ff50c8"] }),
    ink3: param.color("Third ink", { default: "#0ac8e6", presets: ["#0ac8e6", "#14e69b"] }),
    ink4: param.color("Fourth ink", { default: "#5a32ff", presets: ["#5a32ff", "#1464ff"] }),
    background: param.color("The clear fluid", { default: "#050414" }),
  },
  create(context, { start }) {
    const ink = context.state.bytes(INK_BYTES);
    if (start === "marbled") context.compute(inkKernel.marble, HEIGHT, ink, context.seed);
    return {
      ink,
      flow: context.state.floats(FLOW_LENGTH),
      forced: context.floats(2 * FIELD_LENGTH),
      carried: context.bytes(INK_BYTES),
      jets: context.floats(EMITTERS_LENGTH),
    };
  },
  simulation: {
    inputs: ["viscosity", "diffusion", "decay", "clockstep", "speed", "force", "amount", "size", "swirl"],
    step(step, values, { ink, flow, forced, carried, jets }) {
      const { viscosity, diffusion, decay, emitters, clockstep, speed, force, amount, size, swirl } = values;
      const count =
        emitters === "figure8"
          ? figureEight(jets, speed.phase, 1.6 * force)
          : clockGrid(jets, speed.phase, 1.6 * force, clockstep);
      step.compute(flowKernel.stir, 1, forced, flow, jets, count, size, perStep(viscosity, SIDE), 0.1 * swirl);
      step.compute(flowKernel.advect, SIDE, flow, forced);
      step.compute(flowKernel.balance, 1, flow, values.sweeps);
      step.compute(inkKernel.carry, HEIGHT, carried, ink, flow);
      // Pouring in pulses leaves ribs for the eddies to draw out.
      const poured = amount * (emitters === "figure8" ? 1 : 0.4) * pow(0.5 + 0.5 * sinTurns(3 * step.time), 3);
      const spread = 4 * perStep(diffusion, HEIGHT);
      // The root keeps the ink in sight over the many orders of magnitude that authors give.
      const fade = Math.min(0.29 * Math.sqrt(decay), 1);
      step.compute(
        inkKernel.settle,
        HEIGHT,
        ink,
        carried,
        spread / (1 + spread),
        fade,
        jets,
        count,
        size * 0.7,
        poured,
      );
    },
  },
  draw(frame, { exposure, relief, veins, ink1, ink2, ink3, ink4, background }, { ink }) {
    const colors = frame.floats(15);
    colors.set(ink1, 0);
    colors.set(ink2, 3);
    colors.set(ink3, 6);
    colors.set(ink4, 9);
    colors.set(background, 12);
    const small = frame.width <= WIDTH && frame.height <= HEIGHT;
    const grid = small ? frame : frame.offscreen(WIDTH, HEIGHT);
    grid.run(lightKernel.light, ink, colors, 2.6 * exposure, 6 * relief, veins);
    if (!small) upscale(frame, grid.snapshot());
  },
});
