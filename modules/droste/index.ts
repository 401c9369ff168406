import { clamp, cosTurns, defineModule, type Frame, fract, halve, param, pow, sinTurns, type ValuesOf } from "tapline";
import kernel, { Rectangle } from "./kernel.gen.ts";

/** Bounds on the copies drawn inside the frame's own size, and outside it. */
const MOST_INNER = 128;
const MOST_OUTER = 80;
/** A copy that is drawn smaller than this reads a picture of half the size. */
const HALVED_BELOW = 0.6;

const params = {
  base_module: param.module("The picture to nest when there is none below", {
    default: "blinds",
    presets: ["blinds", "plasma", "moire", "julia", "roto"],
  }),
  ratio: param.float("Size of each copy within the last", {
    default: 0.58,
    range: [0.3, 0.9],
    presets: [0.58, 0.7, 0.8],
  }),
  speed: param.rate("Copies flown through a second", { default: 0, range: [-3, 3], presets: [-0.4, 0, 0.4, 1] }),
  twist: param.float("Turns from each copy to the next", {
    default: 0,
    range: [-0.1, 0.1],
    presets: [-0.02, 0, 0.015, 0.04],
  }),
  center: param.vector("Where the copies vanish, from -1 to 1 across and down; it sways until it is set or keyed", {
    default: [0, 0],
    auto: ({ time }) => [0.45 * sinTurns(time / 9), 0.35 * sinTurns(time / 6.1)],
  }),
  border: param.float("Width of the line around a copy of full size, in pixels at 1080 lines", {
    default: 6,
    range: [0, 40],
  }),
  border_color: param.color("Colour of that line", { default: "#fff2dc", presets: ["#fff2dc", "#10101c", "#7fe8ff"] }),
  shadow: param.float("Darkness of the shadow around each copy", { default: 0.7, range: [0, 1] }),
  fog: param.float("How quickly the copies sink into the fog", { default: 0.25, range: [0, 1.5] }),
  fog_color: param.color("Colour of the fog", { default: "#ff8a4c", presets: ["#ff8a4c", "#3ca0ff", "#140a30"] }),
};

/** Writes the Rectangle of the copy that is so many steps in, and gives its scale. */
function placeCopy(frame: Frame, values: ValuesOf<typeof params>, steps: number, out: Float32Array): number {
  const scale = pow(clamp(values.ratio, 0.05, 0.95), steps);
  const cos = cosTurns(values.twist * steps);
  const sin = sinTurns(values.twist * steps);
  const vanishX = (clamp(values.center[0], -0.9, 0.9) * frame.width) / 2;
  const vanishY = (clamp(values.center[1], -0.9, 0.9) * frame.height) / 2;
  out[Rectangle.x] = (frame.width - 1) / 2 + vanishX - scale * (vanishX * cos - vanishY * sin);
  out[Rectangle.y] = (frame.height - 1) / 2 + vanishY - scale * (vanishX * sin + vanishY * cos);
  out[Rectangle.cos] = cos;
  out[Rectangle.sin] = sin;
  out[Rectangle.halfWidth] = (scale * frame.width) / 2;
  out[Rectangle.halfHeight] = (scale * frame.height) / 2;
  return scale;
}

function coversFrame(frame: Frame, copy: Float32Array): boolean {
  const cos = copy[Rectangle.cos] ?? 1;
  const sin = copy[Rectangle.sin] ?? 0;
  // The line around a copy must be out of sight too, before the copy can be the outermost.
  const room = 0.96;
  for (let corner = 0; corner < 4; corner++) {
    const x = (corner & 1) * frame.width - (copy[Rectangle.x] ?? 0);
    const y = (corner >> 1) * frame.height - (copy[Rectangle.y] ?? 0);
    if (Math.abs(x * cos + y * sin) > room * (copy[Rectangle.halfWidth] ?? 0)) return false;
    if (Math.abs(y * cos - x * sin) > room * (copy[Rectangle.halfHeight] ?? 0)) return false;
  }
  return true;
}

export default defineModule({
  name: "droste",
  description: "The picture below, or a module's, nested in itself without end",
  overlay: true,
  example: "droste(base_module=roto, ratio=0.7, speed=0.4, twist=0.02)",
  params,
  draw(frame, values) {
    if (frame.blank) frame.draw(values.base_module);
    if (frame.blank) return;
    const phase = fract(values.speed.phase);
    let copy = frame.floats(Rectangle.WORDS);
    // At rest the picture itself is the outermost copy.
    const atRest = phase === 0 && values.speed.rate === 0;
    let outermost = 1;
    let scale: number;
    do scale = placeCopy(frame, values, --outermost - phase, copy);
    while (!atRest && outermost > -MOST_OUTER && !coversFrame(frame, copy));

    // At rest the picture can stay where it is, if the first copy within it is small enough to read its half.
    const staysPut = atRest && clamp(values.ratio, 0.05, 0.95) < HALVED_BELOW;
    let source = staysPut ? frame.halved() : frame.snapshot();
    let shrink = staysPut ? 2 : 1;
    for (let index = outermost; index < MOST_INNER && (index === outermost || scale * frame.height > 0.5); index++) {
      for (; scale * shrink < HALVED_BELOW; shrink *= 2) source = halve(frame, source);
      const hole = frame.floats(Rectangle.WORDS);
      const nextScale = placeCopy(frame, values, index + 1 - phase, hole);
      if (index + 1 === MOST_INNER || nextScale * frame.height <= 0.5)
        hole[Rectangle.halfWidth] = hole[Rectangle.halfHeight] = -1;
      const mist = (1 - pow(Math.min(scale, 1), 2 * clamp(values.fog, 0, 100))) ** 2;
      const draw = index === outermost ? kernel.outermost : kernel.inner;
      if (index > outermost || !staysPut) frame.run(draw, copy, hole, source, shrink, values.fog_color, mist);
      if (index > outermost) {
        const border = clamp(values.border, 0, 40) * frame.scale * scale;
        frame.run(kernel.edge, copy, border, values.border_color, clamp(values.shadow, 0, 1), values.fog_color, mist);
      }
      copy = hole;
      scale = nextScale;
    }
  },
});
