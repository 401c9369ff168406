import { defineModule, fract, param, Wallpaper } from "tapline";
import kernel from "./kernel.gen.ts";
import pattern from "./waves.kernel.gen.ts";

const SIDE = 512;
/** The side of the pattern's tile, in frame heights. */
const TILE = SIDE / 1080;

/** In rototiller, x and y give only the direction in which the view moves, at 100 pixels a second. */
function rototillerUnit({ x, y }: Readonly<Record<string, unknown>>): number {
  const length = typeof x === "number" && typeof y === "number" ? Math.sqrt(x * x + y * y) : 0;
  return length > 0 ? -100 / 540 / length : 1;
}

export default defineModule({
  name: "pan",
  description: "Scrolls the picture below, wrapping at the edges; a pattern of waves when alone",
  overlay: true,
  rototiller: { x: { default: 0.25, unit: rototillerUnit }, y: { default: -0.5, unit: rototillerUnit } },
  params: {
    x: param.rate("Speed to the right, in half frame heights a second", {
      default: 0.25,
      range: [-1, 1],
      presets: [-1, -0.5, -0.25, 0, 0.25, 0.5, 1],
    }),
    y: param.rate("Speed downwards, in half frame heights a second", {
      default: -0.5,
      range: [-1, 1],
      presets: [-1, -0.5, -0.25, 0.25, 0.5, 1],
    }),
    offset: param.vector("Shift added to the scrolling, in half frame heights", { default: [0, 0] }),
    color: param.color("Colour of most waves", { default: "#1ab8d8", presets: ["#1ab8d8", "#8a5cff", "#20c890"] }),
    accent: param.color("Colour of the other waves", {
      default: "#ff7a4a",
      presets: ["#ff7a4a", "#ffc83a", "#ff4a90"],
    }),
    shadow: param.color("Colour between the crests", { default: "#0e1a58", presets: ["#0e1a58", "#2a0c48"] }),
  },
  create(context) {
    const stencil = context.bitmap(SIDE, SIDE);
    context.compute(pattern.waves, SIDE, stencil);
    return { stencil, wallpaper: new Wallpaper(context, SIDE) };
  },
  draw(frame, { x, y, offset, color, accent, shadow }, { stencil, wallpaper }) {
    // These distances are in frame heights.
    const right = (x.phase + offset[0]) / 2;
    const down = (y.phase + offset[1]) / 2;
    if (frame.blank) {
      const tile = frame.offscreen(TILE * frame.height, TILE * frame.height);
      wallpaper.colour(stencil, color, accent, shadow);
      wallpaper.cover(tile, tile.width, -right / TILE, -down / TILE);
      frame.run(kernel.repeat, tile.snapshot());
    } else {
      frame.run(kernel.scroll, frame.snapshot(), fract(-right / frame.aspect), fract(-down));
    }
  },
});
