import { clamp, cosTurns, defineModule, fract, param, Strokes, sinTurns, TAU } from "tapline";
import kernel, { STARS_A_PART } from "./kernel.gen.ts";

/** One star in this many is a giant, with a halo. */
const GIANTS = 14;
/** Turns a second of roll for each unit of `rot_adj`. */
const ROLL_PER_ADJUSTMENT = 400;
const strokes = new Strokes();

export default defineModule({
  name: "stars",
  description: "A starfield that rolls and drifts",
  overlay: true,
  example: "stars(speed=0.5, size=5)",
  params: {
    rot_adj: param.float("How strongly the field rolls to and fro by itself", {
      default: 0.00003,
      range: [0, 0.001],
      presets: [0, 0.00001, 0.00003, 0.0001, 0.0003],
      tap: false,
    }),
    rot_rate: param.rate("Radians of roll a second", { default: 0, range: [-2, 2] }),
    rot_angle: param.float("Radians of roll, added to the rest", { default: 0, range: [-3.14, 3.14] }),
    offset_x: param.float("Where the stars come from, across", {
      range: [-1, 1],
      auto: ({ time }) => 0.3 * sinTurns(time / 23),
    }),
    offset_y: param.float("Where the stars come from, down", {
      range: [-1, 1],
      auto: ({ time }) => 0.2 * sinTurns(time / 17 + 0.1),
    }),
    offset_angle: param.float("Radians by which that point is turned about the centre", { range: [-3.14, 3.14] }),
    speed: param.rate("Depths of the field flown a second", {
      default: 0.2,
      range: [-1, 2],
      presets: [0.1, 0.2, 0.5, 1],
    }),
    streak: param.float("Seconds of flight that a star's trail shows", { default: 0.05, range: [0, 0.5] }),
    count: param.int("Number of stars", {
      default: 4000,
      min: 0,
      max: 50000,
      range: [0, 10000],
      presets: [2500, 4000, 8000],
    }),
    size: param.float("Width of a far star in pixels", { default: 2.6, range: [0, 8] }),
    brightness: param.float("Light of the stars", { default: 1, range: [0, 2] }),
    color: param.color("Colour of most stars", { default: "#8cbcff", presets: ["#8cbcff", "#ffffff", "#70ffe0"] }),
    color2: param.color("Colour of the rest", { default: "#ffc890", presets: ["#ffc890", "#ff80c8", "#ffffff"] }),
    zoom: param.float("Magnification", { default: 1, range: [0.5, 3] }),
  },
  draw(frame, values) {
    const { count, speed, offset_x, offset_y } = values;
    const sway = values.rot_adj * ROLL_PER_ADJUSTMENT * (40 / TAU) * sinTurns(frame.time / 40);
    const roll = sway + (values.rot_rate.phase + values.rot_angle) / TAU;
    const turn = values.offset_angle / TAU;
    const giants = Math.floor(count / GIANTS);
    for (let pass = 0; pass < 2; pass++) {
      const isGiant = pass === 1;
      const stars = isGiant ? giants : count - giants;
      frame.compute(
        kernel.place,
        Math.ceil(stars / STARS_A_PART),
        strokes.reserve(frame, stars),
        isGiant ? 2 ** 20 : 0,
        stars,
        frame.seed,
        Math.floor(speed.phase),
        fract(speed.phase),
        clamp(speed.rate * values.streak, -0.5, 0.5),
        cosTurns(roll) * values.zoom,
        sinTurns(roll) * values.zoom,
        offset_x * cosTurns(turn) - offset_y * sinTurns(turn),
        offset_x * sinTurns(turn) + offset_y * cosTurns(turn),
        clamp(values.size, 0, 16) * (isGiant ? 1.7 : 1),
        values.brightness * (isGiant ? 2 : 1.2),
        isGiant ? 0.25 : 1,
        fract(1.5 * frame.time),
        values.color,
        values.color2,
      );
      strokes.draw(frame, isGiant ? "glow" : "spark");
    }
  },
});
