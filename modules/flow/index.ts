import {
  cameraOf,
  cameraParams,
  clamp,
  defineModule,
  fract,
  mixSeed,
  param,
  pow,
  STEPS_A_SECOND,
  Strokes,
} from "tapline";
import { fillField, placeMouths } from "./field.ts";
import kernel, { FOUR_PARTICLES, Mouth, RIBBONS } from "./kernel.gen.ts";

/** How far the field carries a particle in its life, for each unit of the field's strength. */
const TRAVEL = 2.2;
const SETTLING_PASSES = 48;
/** The count at which `brightness` and `trail` apply as they are. Fewer particles are drawn larger. */
const USUAL_COUNT = 40000;
const strokes = new Strokes();

export default defineModule({
  name: "flow",
  description: "Ribbons of particles in a 3D flow field",
  overlay: true,
  example: "flow(thickness=4)",
  params: {
    size: param.int("Cells along each side of the field: more give smaller eddies", {
      default: 8,
      min: 1,
      max: 64,
      presets: [4, 8, 16],
      tap: false,
    }),
    count: param.int("Number of particles", {
      default: 40000,
      min: 1,
      max: 200000,
      presets: [20000, 40000, 60000],
      tap: false,
    }),
    speed: param.float("Lifetimes of a particle a second", { default: 0.2, range: [0, 1], presets: [0.1, 0.2, 0.4] }),
    turbulence: param.float("Strength of the eddies", { default: 1, range: [0, 3] }),
    trail: param.float("Length of a particle's streak", { default: 1, range: [0, 5] }),
    thickness: param.float("Width of a particle in pixels", { default: 1.7, range: [0, 6] }),
    brightness: param.float("Light of the particles", { default: 1, range: [0, 3] }),
    color: param.color("Colour of young particles", { default: "#ffa030", presets: ["#ffa030", "#60ffc0"] }),
    color2: param.color("Colour at mid-life", { default: "#f03890", presets: ["#f03890", "#30b0ff"] }),
    color3: param.color("Colour of old particles", { default: "#2888ff", presets: ["#2888ff", "#8048ff"] }),
    ...cameraParams({ orbit: 0.01, tilt: 0.09, distance: 4 }),
  },
  create(context, { size, count, turbulence }) {
    const groups = Math.ceil(count / 4);
    const nodes = (size + 1) ** 3;
    const state = {
      seed: context.seed,
      groups,
      nodes,
      particles: context.state.floats(FOUR_PARTICLES * groups),
      /** Whole lifetimes gone by, and the share of the next. */
      clock: context.state.floats(2),
      field: context.floats(4 * nodes),
      first: fillField(context.floats(4 * nodes), size + 1, mixSeed(context.seed, -1)),
      second: fillField(context.floats(4 * nodes), size + 1, mixSeed(context.seed, -2)),
      mouths: context.floats(Mouth.WORDS * RIBBONS),
    };
    const { particles, first, mouths } = state;
    placeMouths(mouths, context.seed, 0);
    context.compute(kernel.gather, groups, particles, mouths);
    const share = 1 / SETTLING_PASSES;
    const strength = clamp(turbulence, -10, 10);
    for (let pass = 0; pass < SETTLING_PASSES; pass++) {
      context.compute(kernel.advance, groups, particles, count, first, size, mouths, 0, share, TRAVEL, strength, true);
    }
    return state;
  },
  simulation: {
    inputs: ["speed", "turbulence"],
    step(
      step,
      { size, count, speed, turbulence },
      { seed, groups, nodes, particles, clock, field, first, second, mouths },
    ) {
      const share = Math.min(Math.abs(speed) / STEPS_A_SECOND, 0.1);
      const lives = (clock[0] ?? 0) + (clock[1] ?? 0) + share;
      clock[0] = Math.floor(lives);
      clock[1] = fract(lives);
      placeMouths(mouths, seed, lives);
      step.compute(kernel.morph, nodes, field, first, second, fract(0.06 * lives));
      const travel = Math.sign(speed) * TRAVEL;
      const strength = clamp(turbulence, -10, 10);
      step.compute(
        kernel.advance,
        groups,
        particles,
        count,
        field,
        size,
        mouths,
        fract(lives),
        share,
        travel,
        strength,
        false,
      );
    },
  },
  draw(frame, values, { groups, particles, clock }) {
    const { count } = values;
    const sparseness = clamp(USUAL_COUNT / count, 0.4, 8);
    frame.compute(
      kernel.project,
      groups,
      strokes.reserve(frame, count),
      particles,
      count,
      clock[1] ?? 0,
      cameraOf(values).matrix,
      0.024 * clamp(values.trail, 0, 10) * pow(sparseness, 0.7),
      clamp(values.thickness, 0, 8) * pow(sparseness, 0.3),
      0.85 * values.brightness,
      values.color,
      values.color2,
      values.color3,
    );
    strokes.draw(frame, "spark", 0.8);
  },
});
