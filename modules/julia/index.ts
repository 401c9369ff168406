import { clamp, cosTurns, defineModule, fract, param, random, sinTurns } from "tapline";
import kernel, { ITERATIONS_A_PASS, SHADES_AN_ITERATION } from "./kernel.gen.ts";

/** The palette has room for counts a little below zero and beyond the last pass. */
const SPARE_ITERATIONS = 16;
/** Half the frame's height in the complex plane, at a zoom of 1. */
const REACH = 1.05;
/** At one lap of the palette in 40 iterations, this keeps what is interpolated within about a level. */
const MOST_BEND = 24;

/** A walk around the Mandelbrot set's cardioid, just outside it, where Julia sets break into spirals. */
function wander(time: number, seed: number): [number, number] {
  const turns = 0.5 - 0.42 * cosTurns(time / 150 + 0.14 + 0.06 * random(seed, 0));
  const radius = 0.535 + 0.012 * sinTurns(time / 9);
  const square = radius * radius;
  return [
    radius * cosTurns(turns) - square * cosTurns(2 * turns),
    radius * sinTurns(turns) - square * sinTurns(2 * turns),
  ];
}

export default defineModule({
  name: "julia",
  description: "A morphing Julia set, smoothly coloured",
  params: {
    constant: param.vector("The c of z² + c; it wanders by itself until it is set or keyed", {
      default: [-0.8, 0.156],
      auto: ({ time, seed }) => wander(time, seed),
    }),
    zoom: param.float("Magnification", { default: 1, range: [0.5, 20], presets: [1, 1.4, 2] }),
    center: param.vector("The point in the middle of the frame", { default: [0, 0] }),
    rotation: param.float("Angle of the view, in turns", { default: 0, range: [-0.5, 0.5] }),
    spin: param.rate("Turns of the view a second", { default: 0, range: [-0.5, 0.5], presets: [0, 0.01, -0.02] }),
    iterations: param.int("Most iterations a pixel, rounded up to a multiple of 5", {
      default: 40,
      min: 5,
      max: 1000,
      range: [10, 200],
    }),
    bands: param.float("Laps of the palette in 40 iterations", { default: 1, range: [0.25, 4], presets: [1, 1.5] }),
    cycle: param.rate("Laps of the palette a second", { default: 0, range: [-1, 1] }),
    shadow: param.color("Colour far from the set", { default: "#070a2e", presets: ["#070a2e", "#1a0526"] }),
    body: param.color("Second colour", { default: "#1f8fe0", presets: ["#1f8fe0", "#12b59a", "#8a3cf0"] }),
    light: param.color("Third colour", { default: "#fff3d0", presets: ["#fff3d0", "#e0fbff"] }),
    accent: param.color("Fourth colour", { default: "#ff6a2a", presets: ["#ff6a2a", "#f0307e", "#ffb020"] }),
  },
  draw(frame, { constant, zoom, center, rotation, spin, iterations, bands, cycle, shadow, body, light, accent }) {
    const { width, height } = frame;
    const passes = Math.ceil(iterations / ITERATIONS_A_PASS);
    const shades = (passes * ITERATIONS_A_PASS + SPARE_ITERATIONS) * SHADES_AN_ITERATION;
    const palette = frame.ints(shades, false);
    frame.compute(kernel.fillPalette, shades, palette, bands / 40, fract(cycle.phase), shadow, body, light, accent);

    const pixel = (2 * REACH) / height / clamp(Math.abs(zoom), 1e-3, 1e6);
    const stepX = pixel * cosTurns(rotation + spin.phase);
    const stepY = pixel * sinTurns(rotation + spin.phase);
    const mostBend = MOST_BEND / Math.max(Math.abs(bands), 1);
    // z and −z have the same orbit, so a view centred on zero is its own upper half turned about.
    const symmetric = center[0] === 0 && center[1] === 0;
    const target = symmetric ? frame.offscreen(width, Math.ceil(height / 2)) : frame;
    target.run(kernel.julia, palette, passes, constant, center, stepX, stepY, (height - 1) / 2, mostBend);
    if (symmetric) frame.unfold(target.snapshot());
  },
});
