import { clamp, defineModule, param, pow, type Setup, sinTurns, Wallpaper } from "tapline";
import kernel from "./kernel.gen.ts";

const SIDE = 512;
const unfilled = ({ fill_module }: Record<string, unknown>): boolean => (fill_module as Setup).schema.name === "none";

export default defineModule({
  name: "roto",
  description: "A tiled texture that turns and zooms",
  params: {
    fill_module: param.module("What the tile shows; woven ribbons if none", {
      default: "none",
      presets: ["none", "plasma", "moire", "julia", "plato"],
    }),
    spin: param.rate("Turns a second", { default: 0.045, range: [-0.5, 0.5], presets: [-0.08, 0.045, 0.12] }),
    angle: param.float("Angle added to the spin, in turns", { default: 0.07, range: [-0.5, 0.5] }),
    zoom: param.float("Height of a tile, in frame heights; it swings by itself until it is set or keyed", {
      default: 0.7,
      range: [0.1, 2],
      auto: ({ time }) => 0.62 * pow(2, 0.75 * sinTurns(time / 9)),
    }),
    drift: param.rate("Laps a second of the path across the tiles", { default: 0.04, range: [-0.3, 0.3] }),
    offset: param.vector("Shift of the texture, in tiles", { default: [0, 0] }),
    color: param.color("First ribbon colour", {
      default: "#ff3d6e",
      presets: ["#ff3d6e", "#18d6a0", "#b04dff"],
      when: unfilled,
    }),
    accent: param.color("Second ribbon colour", {
      default: "#ffc23a",
      presets: ["#ffc23a", "#5fe4ff"],
      when: unfilled,
    }),
    ground: param.color("Colour behind the ribbons", {
      default: "#1668c8",
      presets: ["#1668c8", "#4a22a8"],
      when: unfilled,
    }),
  },
  create(context, { fill_module }) {
    const stencil = fill_module ? undefined : context.bitmap(SIDE, SIDE);
    if (stencil) context.compute(kernel.weave, SIDE, stencil, context.seed);
    return { stencil, wallpaper: new Wallpaper(context, SIDE) };
  },
  draw(frame, { fill_module, spin, angle, zoom, drift, offset, color, accent, ground }, { stencil, wallpaper }) {
    if (stencil) wallpaper.colour(stencil, color, accent, ground);
    else wallpaper.show(frame, frame.render(fill_module, SIDE, SIDE));
    const tilePixels = clamp(Math.abs(zoom), 1e-3, 1e3) * frame.height;
    const u = 0.5 + offset[0] + 1.6 * sinTurns(drift.phase);
    const v = 0.5 + offset[1] + 1.1 * sinTurns(0.73 * drift.phase);
    wallpaper.cover(frame, tilePixels, u, v, spin.phase + angle);
  },
});
