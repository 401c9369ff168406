import { clamp, cosTurns, defineModule, fract, mix, param, random } from "tapline";
import kernel from "./kernel.gen.ts";

/** Crossings of the width for each of the height. It is irrational, so the path never repeats. */
const SIDEWAYS = (Math.sqrt(5) - 1) / 2;
/** Turns of hue at each bounce: the golden angle, so that neighbours differ well. */
const HUE_STEP = 1 - SIDEWAYS;

/** A position that goes from 0 to 1 and back, turning at each whole number of crossings. */
function bounce(crossings: number): number {
  return 1 - Math.abs(2 * fract(crossings / 2) - 1);
}

function channel(hue: number, saturation: number): number {
  return mix(1, clamp(0.62 + 0.75 * cosTurns(hue), 0.14, 1), saturation);
}

export default defineModule({
  name: "pixbounce",
  description: "A bouncing sprite that changes colour at the edges",
  overlay: true,
  params: {
    pixmap_size: param.float("Size of the sprite, from tiny at 0 to most of the frame at 1", {
      default: 0.6,
      range: [0, 1],
      presets: [0.2, 0.4, 0.6, 0.8, 1],
    }),
    pixmap: param.choice("The sprite", ["smiley", "crosshairs", "no", "circles", "tiles", "ghost", "warning"], {
      aliases: { qr_til: "tiles", ignignokt: "ghost", err: "warning" },
    }),
    speed: param.rate("Crossings of the frame's height a second", { default: 0.45, range: [-2, 2] }),
    hue: param.float("Turns added to the colour's hue", { default: 0, range: [0, 1] }),
    saturation: param.float("0 is white, 1 fully coloured", { default: 1, range: [0, 1] }),
    glow: param.float("Strength of the halo", { default: 0.45, range: [0, 1] }),
  },
  create: (): [number, number, number] => [0, 0, 0],
  draw(frame, { pixmap_size, pixmap, speed, hue, saturation, glow }, color) {
    const { width, height, seed } = frame;
    const radius = (mix(0.06, 0.7, clamp(pixmap_size, 0, 1.45)) * Math.min(width, height)) / 2;
    const across = SIDEWAYS * speed.phase + 2 * random(seed, 0);
    const down = speed.phase + 2 * random(seed, 1);
    const x = mix(radius, width - radius, bounce(across)) - 0.5;
    const y = mix(radius, height - radius, bounce(down)) - 0.5;
    const turns = hue + random(seed, 2) + HUE_STEP * (Math.floor(across) + Math.floor(down));
    for (let third = 0; third < 3; third++) color[third] = channel(turns - third / 3, saturation);
    frame.run(kernel[pixmap], x, y, radius, clamp(glow, 0, 1), color);
  },
});
