import { clamp, cos, defineModule, fract, hypot, param, sin } from "tapline";
import kernel, { Shape } from "./kernel.gen.ts";

/** A star's inner corners lie at this share of its tips' distance; fewer points need a slimmer waist. */
function waistOf(points: number): number {
  return 0.56 - 0.8 / Math.max(points, 2.4);
}

/** A bound on the slope of an unpinched shape's gauge, in radii. */
function steepestOf(type: string, points: number, taper: number): number {
  if (type === "circle") return 1;
  return type === "pinwheel" ? hypot(14, 2.1 * points) : hypot(1, taper);
}

export default defineModule({
  name: "shapes",
  description: "A spinning pinwheel, circle, rhombus or star, which waves can pinch",
  seedless: true,
  overlay: true,
  params: {
    type: param.choice("The shape", ["pinwheel", "circle", "rhombus", "star"]),
    scale: param.float("Size: 1 fills the frame's shorter side", {
      default: 1,
      range: [0, 2],
      presets: [0.5, 0.66, 0.75, 0.9, 1],
    }),
    points: param.int("Number of points", {
      default: 5,
      min: 2,
      max: 1000,
      range: [3, 20],
      presets: [3, 4, 5, 6, 8, 12, 16],
      tap: "n_points",
      when: ({ type }) => type === "pinwheel" || type === "star",
    }),
    spin: param.rate("Half turns a second", {
      default: 0.1,
      range: [-1, 1],
      presets: [-0.5, -0.25, -0.1, 0.1, 0.25, 0.5],
      tap: "spin_rate",
    }),
    pinches: param.int("Number of pinches around the outline", {
      default: 0,
      min: 0,
      max: 1000,
      range: [0, 10],
      presets: [0, 3, 5, 8],
      tap: "n_pinches",
    }),
    pinch: param.float("Depth of the pinches", {
      default: 0.5,
      range: [0, 1],
      presets: [0.1, 0.25, 0.5],
      tap: "pinch_factor",
    }),
    pinch_spin: param.rate("Half turns of the pinches a second, around the shape", {
      default: 0.5,
      range: [-1, 1],
      presets: [-0.5, -0.25, 0.1, 0.5],
      tap: "pinch_spin_rate",
    }),
    position: param.vector("The centre: −1 to 1 spans the frame, from its top left", { default: [0, 0] }),
    gloss: param.float("Depth of the shading; 0 is flat", { default: 0.6, range: [0, 1] }),
    color: param.color("Colour at the centre", { default: "#ffe27a", presets: ["#ffe27a", "#b8fff0", "#ffffff"] }),
    accent: param.color("Colour at the tips", { default: "#ff2f86", presets: ["#ff2f86", "#3d7bff", "#ff6a1e"] }),
  },
  draw(frame, { type, scale, points, spin, pinches, pinch, pinch_spin, position, gloss, color, accent }) {
    const radius = Math.min(Math.abs(scale), 1000) * Math.min(frame.aspect, 1);
    if (radius < 1e-4) return;
    const corners = type === "rhombus" ? 2 : points;
    const waist = type === "rhombus" ? 0.62 : waistOf(points);
    const taper = (1 / waist - cos(Math.PI / corners)) / sin(Math.PI / corners);
    const depth = pinches > 0 ? clamp(pinch, 0, 0.99) : 0;
    const shape = frame.floats(Shape.WORDS);
    shape[Shape.x] = clamp(position[0], -1000, 1000) * frame.aspect;
    shape[Shape.y] = clamp(position[1], -1000, 1000);
    shape[Shape.radius] = radius;
    shape[Shape.angle] = fract(spin.phase / 2);
    shape[Shape.points] = corners;
    shape[Shape.taper] = taper;
    shape[Shape.pinches] = pinches;
    shape[Shape.pinchDepth] = depth;
    shape[Shape.pinchAngle] = fract((spin.phase + pinch_spin.phase) / 2);
    shape[Shape.gloss] = clamp(gloss, 0, 1);
    shape[Shape.steepest] = (steepestOf(type, points, taper) * (1 + (pinches * depth) / (2 - 2 * depth))) / (1 - depth);
    const outline = type === "rhombus" ? kernel.star : kernel[type];
    frame.run(outline, shape, color, accent);
  },
});
