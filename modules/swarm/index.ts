import { cameraOf, cameraParams, clamp, defineModule, fract, param, random, STEPS_A_SECOND, Strokes } from "tapline";
import flock, { CELLS, FOUR_BOIDS } from "./flock.kernel.gen.ts";
import kernel from "./kernel.gen.ts";

const BOIDS = 32768;
const GROUPS = BOIDS / 4;
/** The census is taken in this many parts on any machine, so that its sums round alike. */
const PARTS = 4;
const SECONDS_A_LAP = 42;
/** Steps before the first frame, in which the flock takes shape. */
const WARMUP = 45;
const strokes = new Strokes();

export default defineModule({
  name: "swarm",
  description: "A murmuration of 32768 boids in 3D",
  overlay: true,
  example: "swarm(size=3)",
  params: {
    style: param.choice("How a boid is drawn", ["lines", "points"]),
    speed: param.float("How fast time passes for the flock", { default: 1, range: [0, 3], presets: [0.7, 1, 1.5] }),
    cohesion: param.float("Pull towards the leader's path; below zero the flock bursts", {
      default: 1,
      range: [-1, 4],
    }),
    alignment: param.float("How keenly boids follow their neighbours", { default: 1, range: [0, 4] }),
    separation: param.float("How much boids shun a crowd", { default: 1, range: [0, 4] }),
    turbulence: param.float("Strength of the gusts", { default: 1, range: [0, 4] }),
    size: param.float("Width of a boid in pixels", { default: 1.5, range: [0, 6] }),
    trail: param.float("Length of a boid", { default: 1, range: [0, 5], when: ({ style }) => style === "lines" }),
    brightness: param.float("Light of the boids", { default: 1, range: [0, 3] }),
    color: param.color("Colour in level flight", { default: "#9050ff", presets: ["#9050ff", "#ff5070", "#30b0ff"] }),
    color2: param.color("Colour when climbing", { default: "#ff9838", presets: ["#ff9838", "#ffd060"] }),
    color3: param.color("Colour when diving", { default: "#28c0ff", presets: ["#28c0ff", "#30ffb0"] }),
    ...cameraParams({ orbit: 0.008, tilt: 0.04, distance: 4.5 }),
  },
  create(context) {
    const boids = context.state.floats(FOUR_BOIDS * GROUPS);
    const lap = context.state.floats(1).fill(random(context.seed, 0));
    context.compute(flock.scatter, GROUPS, boids, GROUPS, context.seed, lap[0] ?? 0);
    const grids = context.floats(4 * CELLS * PARTS);
    return { boids, lap, grids, wanted: context.floats(4 * CELLS), cells: context.ints(BOIDS) };
  },
  simulation: {
    inputs: ["speed", "cohesion", "alignment", "separation", "turbulence"],
    warmup: WARMUP,
    step(step, values, { boids, lap, grids, wanted, cells }) {
      const seconds = (step.index < WARMUP ? 2 : clamp(values.speed, 0, 8)) / STEPS_A_SECOND;
      lap[0] = fract((lap[0] ?? 0) + seconds / SECONDS_A_LAP);
      step.compute(flock.census, PARTS, boids, GROUPS / PARTS, step.seed, grids, cells);
      step.compute(flock.findWantedVelocities, 1, grids, PARTS, 0.11 * clamp(values.separation, -10, 10), wanted);
      const cohesion = 3 * clamp(values.cohesion, -1, 20);
      const alignment = 3.5 * clamp(values.alignment, 0, 20);
      const turbulence = 1.5 * clamp(values.turbulence, -20, 20);
      step.compute(flock.fly, GROUPS, boids, GROUPS, cells, wanted, lap[0], seconds, cohesion, alignment, turbulence);
    },
  },
  draw(frame, values, { boids }) {
    const lines = values.style === "lines";
    frame.compute(
      kernel.project,
      GROUPS,
      strokes.reserve(frame, BOIDS),
      boids,
      cameraOf(values).matrix,
      lines ? 0.013 * clamp(values.trail, 0, 10) : 0,
      clamp(values.size, 0, 8) * (lines ? 1 : 1.35),
      values.brightness * (lines ? 0.8 : 0.95),
      values.color,
      values.color2,
      values.color3,
    );
    strokes.draw(frame, "spark", 0.8);
  },
});
