// Your own module. Change anything and save: under "tapline edit" the picture follows at once.
import { type Color, clamp, defineModule, fract, mixColors, packColor, param, smooth } from "tapline";

const NIGHT: Color = [0.03, 0.01, 0.12];
const GOLD: Color = [1, 0.88, 0.4];
/** View y runs from -1 at the top to 1 at the bottom. */
const HORIZON = 0.2;

const blend = (from: Color, to: Color, share: number): Color => mixColors([0, 0, 0], from, to, share);

/** How much of a pixel `size` wide is covered by lines `thickness` wide at every whole number. */
function lines(position: number, size: number, thickness: number): number {
  const distance = Math.abs(position - Math.floor(position + 0.5));
  const width = Math.max(thickness, size);
  return (clamp((width / 2 - distance) / size + 0.5, 0, 1) * thickness) / width;
}

/** Fills a table with 64 pixels from one colour to another, so that the loops over x have little to do. */
function fillRamp(ramp: Uint32Array, from: Color, to: Color): void {
  for (let index = 0; index < 64; index++) ramp[index] = packColor(blend(from, to, index / 63));
}

export default defineModule({
  name: "horizon",
  description: "A striped sun over an endless grid",
  // Each parameter is a setting in demo.yaml and a track in the editor.
  params: {
    speed: param.rate("Grid lines passed a second", { default: 2, range: [-8, 8] }),
    rise: param.float("Height of the sun", { default: 0.35, range: [-0.6, 1] }),
    glow: param.color("Colour of the sky's glow", { default: "#ff2e88" }),
    grid: param.color("Colour of the grid", { default: "#3ee6ff" }),
  },
  create: () => ({ ramp: new Uint32Array(64) }),
  draw(frame, { speed, rise, glow, grid }, { ramp }) {
    const { time } = frame;
    frame.paint(({ pixels, stride, width, height }) => {
      const pixel = 2 / height;
      for (let row = 0; row < height; row++) {
        const y = (row + 0.5) * pixel - 1;
        const start = row * stride;
        const haze = Math.exp(-Math.abs(y - HORIZON) * (y < HORIZON ? 2.6 : 9));
        const ground = blend(NIGHT, glow, 0.85 * haze);
        if (y < HORIZON) {
          const down = y - HORIZON + rise;
          const gaps =
            lines(12 * down - fract(time / 2), 12 * pixel, clamp(0.2 + down, 0, 0.6)) * smooth(8 * down + 1.6);
          fillRamp(ramp, ground, blend(blend(GOLD, glow, smooth(0.4 + down / 1.6)), ground, gaps));
          for (let column = 0; column < width; column++) {
            const x = (column + 0.5 - width / 2) * pixel;
            const inside = clamp((0.55 - Math.sqrt(x * x + down * down)) / pixel, 0, 1);
            pixels[start + column] = ramp[(inside * 63) | 0] ?? 0;
          }
        } else {
          const depth = 3 / (y - HORIZON + pixel);
          const across = lines(depth + speed.phase, (depth * depth * pixel) / 3, 0.05);
          fillRamp(ramp, ground, blend(ground, grid, smooth(6 * (y - HORIZON))));
          for (let column = 0; column < width; column++) {
            const x = (column + 0.5 - width / 2) * pixel;
            const along = lines(0.7 * x * depth, 0.7 * pixel * depth * (1 + (Math.abs(x) * depth) / 3), 0.035);
            pixels[start + column] = ramp[(Math.max(across, along) * 63) | 0] ?? 0;
          }
        }
      }
    });
  },
});
