import { clamp, defineModule, fract, hypot, param, type Setup, sinTurns, Wallpaper } from "tapline";
import kernel, { Flight } from "./kernel.gen.ts";

const SIDE = 1024;
/** Beyond this the wall would fold over itself. */
const SHARPEST_BEND = 0.7;
const unfilled = ({ fill_module }: Record<string, unknown>): boolean => (fill_module as Setup).schema.name === "none";

export default defineModule({
  name: "tunnel",
  description: "A flight down a winding, lit tunnel into glowing fog",
  params: {
    fill_module: param.module("What the wall shows, mirrored so that it has no seams; neon panels if none", {
      default: "none",
      presets: ["none", "plasma", "moire", "julia", "roto"],
    }),
    speed: param.rate("Tiles flown through a second", { default: 0.5, range: [-3, 3], presets: [0.3, 0.5, 1] }),
    spin: param.rate("Turns a second", { default: 0.02, range: [-0.5, 0.5], presets: [-0.05, 0.02, 0.08] }),
    twist: param.float("Turns of the wall for each radius of depth", {
      default: 0,
      range: [-0.15, 0.15],
      presets: [-0.03, 0, 0.05],
    }),
    center: param.vector("Where the tunnel is; y runs from -1 at the top to 1", { default: [0, 0] }),
    bend: param.vector("Where its far end leans; it winds by itself until it is set or keyed", {
      default: [0, 0],
      range: [-SHARPEST_BEND, SHARPEST_BEND],
      auto: ({ time }) => [0.42 * sinTurns(time / 11 + 0.08), 0.26 * sinTurns(time / 7.3 + 0.55)],
    }),
    zoom: param.float("Length of the lens; small values widen the view", { default: 1, range: [0.4, 2.5] }),
    repeats: param.int("Tiles around the wall", { default: 3, min: 1, max: 16, presets: [2, 3, 4] }),
    fog: param.float("Thickness of the fog", { default: 1, range: [0, 4], presets: [0.7, 1, 1.5] }),
    fog_color: param.color("Colour of the fog", { default: "#3f8cff", presets: ["#3f8cff", "#ff6a3c", "#a050ff"] }),
    glow: param.float("Brightness of the light at the far end", { default: 1, range: [0, 3] }),
    light: param.float("Brightness of the wall", { default: 1, range: [0, 2.5] }),
    pulse: param.float("Strength of the rings of light that run along the wall", { default: 0.8, range: [0, 2] }),
    pulse_rate: param.rate("Rings of light a second", { default: 0.5, range: [-4, 4] }),
    color: param.color("Colour of the panels", { default: "#4a56b8", presets: ["#4a56b8", "#6a4a9c"], when: unfilled }),
    neon: param.color("Colour of the seams", { default: "#19e0ff", presets: ["#19e0ff", "#3cffa8"], when: unfilled }),
    accent: param.color("Colour of the lamps", { default: "#ff2e88", presets: ["#ff2e88", "#ff9a24"], when: unfilled }),
  },
  create(context, { fill_module }) {
    const stencil = fill_module ? undefined : context.bitmap(SIDE, SIDE);
    if (stencil) context.compute(kernel.panels, SIDE, stencil, context.seed);
    return { stencil, wallpaper: new Wallpaper(context, SIDE, true) };
  },
  draw(frame, values, { stencil, wallpaper }) {
    const { center, bend, fog_color } = values;
    if (stencil) wallpaper.colour(stencil, values.color, values.neon, values.accent);
    else wallpaper.show(frame, frame.render(values.fill_module, SIDE / 2, SIDE / 2));
    const lean = Math.min(1, SHARPEST_BEND / hypot(bend[0], bend[1]));
    const flight = frame.floats(Flight.WORDS);
    flight[Flight.centerX] = clamp(center[0], -100, 100);
    flight[Flight.centerY] = clamp(center[1], -100, 100);
    flight[Flight.bendX] = bend[0] * lean;
    flight[Flight.bendY] = bend[1] * lean;
    flight[Flight.zoom] = clamp(values.zoom, 0.05, 50);
    flight[Flight.repeats] = values.repeats;
    flight[Flight.travel] = fract(values.speed.phase);
    flight[Flight.roll] = fract(-values.spin.phase * values.repeats);
    flight[Flight.twist] = clamp(values.twist, -4, 4);
    flight[Flight.fog] = clamp(values.fog, 0, 100);
    flight[Flight.glow] = clamp(values.glow, 0, 100);
    flight[Flight.light] = clamp(values.light, 0, 16);
    flight[Flight.pulse] = clamp(values.pulse, 0, 16);
    flight[Flight.pulsePhase] = fract(values.pulse_rate.phase);
    for (let channel = 0; channel < 3; channel++)
      flight[Flight.fogRed + channel] = clamp(fog_color[channel] ?? 0, 0, 4);
    frame.run(kernel.tunnel, wallpaper.levels, wallpaper.levelCount, flight);
  },
});
