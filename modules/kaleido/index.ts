import { clamp, cosTurns, defineModule, type Frame, fract, halve, param, sinTurns, Wallpaper } from "tapline";
import kernel, { View } from "./kernel.gen.ts";

const SIDE = 1024;
/** The width of the glass's tile in view units, at a zoom of 1. */
const TILE_WIDTH = 2.1;

/** Sets the map from the first wedge to the source: its turn and scale, and where its tip lies. */
function aim(view: Float32Array, turns: number, scale: number, x: number, y: number): void {
  view[View.cos] = cosTurns(turns) * scale;
  view[View.sin] = sinTurns(turns) * scale;
  view[View.tipX] = x;
  view[View.tipY] = y;
}

function mirrorBelow(frame: Frame, view: Float32Array, turns: number, zoom: number, x: number, y: number): void {
  let source = frame.snapshot();
  let shrink = 1;
  for (; zoom * shrink < 0.6 && source.height > 8; shrink *= 2) source = halve(frame, source);
  const pixelsAUnit = frame.height / 2 / shrink;
  aim(view, turns, pixelsAUnit / zoom, (x + frame.aspect) * pixelsAUnit - 0.5, (y + 1) * pixelsAUnit - 0.5);
  frame.run(kernel.mirrorPicture, view, source);
}

export default defineModule({
  name: "kaleido",
  description: "Mirrored wedges of the picture below, or of tumbling coloured glass when alone",
  overlay: true,
  params: {
    segments: param.float("Pairs of mirrored wedges; a fraction opens a new pair", {
      default: 6,
      min: 1,
      max: 64,
      range: [2, 16],
      presets: [3, 5, 6, 8, 12],
    }),
    spin: param.rate("Turns of the mirrors a second", { default: 0.015, range: [-0.5, 0.5], presets: [-0.03, 0.015] }),
    speed: param.rate("Turns a second of what is behind the mirrors", { default: 0.025, range: [-0.3, 0.3] }),
    twist: param.float("Turns by which the wedges curl, from the centre to the top of the frame", {
      default: 0,
      range: [-0.5, 0.5],
      presets: [-0.1, 0, 0.06],
    }),
    zoom: param.float("Magnification", { default: 1, range: [0.3, 3], presets: [0.7, 1, 1.4] }),
    center: param.vector("Where the mirrors meet; y runs from -1 at the top to 1", { default: [0, 0] }),
    source: param.vector("The point that shows at the centre; it wanders until it is set or keyed", {
      default: [0, 0],
      auto: ({ time }) => [0.5 * sinTurns(time / 29), 0.3 * sinTurns(time / 19)],
    }),
    color: param.color("First colour of the glass", { default: "#ff2a78", presets: ["#ff2a78", "#ff5a1e", "#20e0a0"] }),
    accent: param.color("Second colour of the glass", { default: "#ffbe2e", presets: ["#ffbe2e", "#5cf0ff"] }),
    ground: param.color("Third colour of the glass", { default: "#1478ff", presets: ["#1478ff", "#6a2cff"] }),
  },
  create(context) {
    const stencil = context.bitmap(SIDE, SIDE);
    context.compute(kernel.glass, SIDE, stencil, context.seed);
    return { stencil, wallpaper: new Wallpaper(context, SIDE) };
  },
  draw(frame, { segments, spin, speed, twist, zoom, center, source, color, accent, ground }, { stencil, wallpaper }) {
    const view = frame.floats(View.WORDS);
    view[View.centerX] = clamp(center[0], -100, 100);
    view[View.centerY] = clamp(center[1], -100, 100);
    view[View.angle] = fract(0.25 - spin.phase);
    view[View.twist] = clamp(twist, -100, 100);
    view[View.height] = frame.height;
    view[View.wedge] = 0.5 / segments;
    const scale = clamp(Math.abs(zoom), 0.01, 100);
    if (!frame.blank) {
      mirrorBelow(frame, view, speed.phase, scale, clamp(source[0], -100, 100), clamp(source[1], -100, 100));
      return;
    }
    wallpaper.colour(stencil, color, accent, ground);
    aim(view, speed.phase, 1 / (scale * TILE_WIDTH), fract(source[0] / TILE_WIDTH), fract(source[1] / TILE_WIDTH));
    const level = wallpaper.levelFor((scale * TILE_WIDTH * frame.height) / 2);
    // An even number of pairs about the frame's centre looks the same upside down.
    if (segments % 2 === 0 && center[0] === 0 && center[1] === 0) {
      const half = frame.offscreen(frame.width, Math.ceil(frame.height / 2));
      half.run(kernel.mirrorGlass, view, wallpaper.levels, level);
      frame.unfold(half.snapshot());
    } else {
      frame.run(kernel.mirrorGlass, view, wallpaper.levels, level);
    }
  },
});
