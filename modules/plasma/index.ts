import { clamp, defineModule, fract, param, random, sinTurns } from "tapline";
import kernel, { PALETTE_SIZE } from "./kernel.gen.ts";

/** Turns of each term for a turn of the phase; they share no short period. */
const PACES = [0.31, -0.23, 0.41, -0.37];

export default defineModule({
  name: "plasma",
  description: "A sum of plane and radial sine waves, through a cycling palette",
  params: {
    speed: param.rate("Pace of the waves", { default: 0.5, range: [-3, 3] }),
    cycle: param.rate("Laps of the palette a second", { default: 0.06, range: [-1, 1] }),
    scale: param.float("Waves across the frame", { default: 1, range: [0.2, 4], presets: [0.6, 1, 1.6] }),
    bands: param.float("Laps of the palette from trough to crest", {
      default: 1.5,
      range: [0.25, 6],
      presets: [1, 1.5, 3],
    }),
    shadow: param.color("First colour of the palette", { default: "#12063a", presets: ["#12063a", "#02182b"] }),
    body: param.color("Second colour", { default: "#d6246e", presets: ["#d6246e", "#7a2ff0", "#e2481c"] }),
    light: param.color("Third colour", { default: "#ffd27a", presets: ["#ffd27a", "#d8fff2"] }),
    accent: param.color("Fourth colour", { default: "#1596c8", presets: ["#1596c8", "#12b58a", "#4a3ad8"] }),
  },
  draw(frame, { speed, cycle, scale, bands, shadow, body, light, accent }) {
    const { seed, aspect } = frame;
    const palette = frame.ints(PALETTE_SIZE, false);
    frame.compute(kernel.fillPalette, 1, palette, cycle.phase % 1, shadow, body, light, accent);
    const phases = frame.floats(4);
    const centres = frame.floats(4);
    for (let index = 0; index < 4; index++) {
      const turns = speed.phase * (PACES[index] ?? 0);
      phases[index] = fract(turns + random(seed, index));
      centres[index] = sinTurns(0.27 * turns + random(seed, 4 + index)) * (index % 2 === 0 ? aspect : 1);
    }
    frame.run(kernel.plasma, palette, phases, centres, scale, clamp(bands, -256, 256));
  },
});
