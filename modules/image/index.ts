import {
  clamp,
  cosTurns,
  type DecodedImage,
  defineModule,
  log2,
  param,
  type SharedMemory,
  type Surface,
  sinTurns,
} from "tapline";
import kernel from "./kernel.gen.ts";
import { LOGO } from "./logo.ts";

/** The share of the frame that the logo takes at scale 1. */
const LOGO_SCALE = 0.7;
/** In pixels: past this, float32 cannot place the image. */
const FARTHEST = 1e7;

/** The image at its own size, then halved again and again down to one pixel. */
function levelsOf(memory: SharedMemory, image: DecodedImage): Surface[] {
  const full = memory.bitmapOf(image);
  memory.compute(kernel.premultiply, full.height, full);
  const levels = [full];
  for (let level = full; level.width > 1 || level.height > 1; levels.push(level)) {
    const half = memory.bitmap(Math.ceil(level.width / 2), Math.ceil(level.height / 2));
    memory.compute(kernel.halve, half.height, level, half);
    level = half;
  }
  return levels;
}

export default defineModule({
  name: "image",
  description: "A PNG, JPEG or SVG with its transparency",
  overlay: true,
  solo: true,
  example: "image(scale=1.3)",
  params: {
    file: param.file("The picture; the tapline logo where none is given. Turn an SVG's text into paths"),
    fit: param.choice("At scale 1: inside the frame, filling it, or its own size at 1080 lines", [
      "contain",
      "cover",
      "pixels",
    ]),
    position: param.vector("From the middle of the frame, in half heights; y runs down", {
      default: [0, 0],
      range: [-2, 2],
    }),
    scale: param.float("Size, as a multiple of what fit gives", { default: 1, range: [0, 3] }),
    rotation: param.float("Clockwise, in turns", { default: 0, range: [-1, 1] }),
    opacity: param.float("How much of the picture shows", { default: 1, range: [0, 1] }),
    tint: param.color("What its colours are multiplied by", { default: "#ffffff" }),
  },
  async create(context, { file }) {
    const { assets } = context;
    const picture = await context.shared(`image ${file && (assets.identify?.(file) ?? file)}`, async (memory) => {
      const image = await assets.image(file === "" ? new TextEncoder().encode(LOGO) : file);
      const { width, height, density, warnings = [] } = image;
      return { width, height, density, warnings, levels: levelsOf(memory, image) };
    });
    for (const warning of picture.warnings) context.report(`${context.path}: ${warning}`);
    return picture;
  },
  draw(frame, { file, fit, position, scale, rotation, opacity, tint }, { width, height, density, levels }) {
    const fitted = (fit === "cover" ? Math.max : Math.min)(frame.width / width, frame.height / height);
    const zoom = Math.abs(scale) * (fit === "pixels" ? frame.scale / density : fitted * (file === "" ? LOGO_SCALE : 1));
    const x = (frame.width + frame.height * position[0]) / 2;
    const y = (frame.height * (1 + position[1])) / 2;
    if (!(opacity > 0 && zoom > 1 / FARTHEST && zoom + Math.abs(x) + Math.abs(y) < FARTHEST)) return;
    const detail = clamp(-log2(zoom), 0, levels.length - 1);
    // Two levels are blended only around the change from one to the next: one alone is sharper and quicker.
    const level = Math.floor(detail + 0.2);
    const fine = levels[level];
    if (!fine) return;
    const turns = scale < 0 ? rotation + 0.5 : rotation;
    frame.run(
      kernel.picture,
      fine,
      levels[level + 1] ?? fine,
      (detail - level - 0.3) / 0.5,
      zoom * 2 ** level,
      x,
      y,
      (zoom * width) / 2,
      (zoom * height) / 2,
      cosTurns(turns),
      sinTurns(turns),
      Math.min(opacity, 1),
      tint,
    );
  },
});
