import { halve } from "../render/drawing/halve.ts";
import kernel from "../render/drawing/picture.kernel.gen.ts";
import type { Surface } from "../render/surface.ts";
import { clamp } from "../support/math.ts";
import { cosTurns, log2, sinTurns } from "../support/portable-math.ts";
import type { DecodedImage } from "./assets.ts";
import type { Frame } from "./frame.ts";
import type { SharedMemory } from "./module-context.ts";
import { param, type ValuesOf } from "./param.ts";
import type { Placement } from "./placement.ts";

/** In pixels: past this, float32 cannot place the picture. */
const FARTHEST = 1e7;

/** The settings that place a picture, to spread into a module's `params` and pass to `drawPicture`. */
export const pictureParams = {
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
  smooth: param.bool("Blend between its pixels; off keeps pixel art crisp", { default: true }),
};

type Values = ValuesOf<typeof pictureParams>;

export interface PictureShape extends Pick<DecodedImage, "width" | "height" | "density"> {
  /** The share of the frame that it takes when it is fitted at scale 1; all of it where this is left out. */
  readonly share?: number;
  /** The width of its pixels over their height; 1 where this is left out. */
  readonly pixelAspect?: number;
}

export interface LoadedPicture extends PictureShape {
  /** Its premultiplied pixels, then any number of halvings. Those that a frame needs beyond them are made for it. */
  readonly levels: readonly Surface[];
}

/** Multiplies a bitmap's colours by its alpha, as `drawPicture` needs them. An opaque one can do without. */
export function premultiply(memory: Pick<SharedMemory, "compute">, bitmap: Surface): void {
  memory.compute(kernel.premultiply, bitmap.height, bitmap);
}

/** An image at its own size, then halved again and again down to one pixel. */
export function levelsOf(memory: SharedMemory, image: DecodedImage): Surface[] {
  const full = memory.bitmapOf(image);
  premultiply(memory, full);
  const levels = [full];
  for (let level = full; level.width > 1 || level.height > 1; levels.push(level)) {
    const half = memory.bitmap(Math.ceil(level.width / 2), Math.ceil(level.height / 2));
    memory.compute(kernel.halve, half.height, level, half);
    level = half;
  }
  return levels;
}

/** The sides of one of its pixels, of which the shorter is 1. */
function pixelOf({ pixelAspect = 1 }: PictureShape): [wide: number, tall: number] {
  return [Math.max(pixelAspect, 1), Math.max(1 / pixelAspect, 1)];
}

/** The length that the shorter side of a pixel of the picture has in a frame of some size. */
function zoomOf(picture: PictureShape, { fit, scale }: Values, width: number, height: number): number {
  const [wide, tall] = pixelOf(picture);
  const fitted = (fit === "cover" ? Math.max : Math.min)(width / picture.width / wide, height / picture.height / tall);
  return Math.abs(scale) * (fit === "pixels" ? height / 1080 / picture.density : fitted * (picture.share ?? 1));
}

/** The `placement` of a module that draws with `drawPicture`. */
export function picturePlacement(values: Values, aspect: number, picture: PictureShape): Placement {
  const zoom = Math.sign(values.scale) * zoomOf(picture, values, 2 * aspect, 2);
  const center = [...values.position] as const;
  const [wide, tall] = pixelOf(picture);
  const size = [zoom * picture.width * wide, zoom * picture.height * tall] as const;
  const taps = { move: "position", scale: "scale", turn: "rotation" };
  return { center, size, taps, anchor: center, rotation: values.rotation };
}

/** Lays a picture over the frame. */
export function drawPicture(frame: Frame, values: Values, picture: LoadedPicture): void {
  const { position, scale, rotation, opacity, tint, smooth } = values;
  const { width, height } = picture;
  const zoom = zoomOf(picture, values, frame.width, frame.height);
  const x = (frame.width + frame.height * position[0]) / 2 - frame.left;
  const y = (frame.height * (1 + position[1])) / 2 - frame.top;
  if (!(opacity > 0 && zoom > 1 / FARTHEST && zoom + Math.abs(x) + Math.abs(y) < FARTHEST)) return;
  const smallest = 32 - Math.clz32(Math.max(width, height) - 1);
  const detail = smooth ? clamp(-log2(zoom), 0, smallest) : 0;
  // Two levels are blended only around the change from one to the next: one alone is sharper and quicker.
  const level = Math.floor(detail + 0.2);
  const coarseShare = (detail - level - 0.3) / 0.5;
  const levels = [...picture.levels];
  while (levels.length <= level + (coarseShare > 0 ? 1 : 0)) levels.push(halve(frame, levels.at(-1) as Surface));
  const fine = levels[level] as Surface;
  const turns = scale < 0 ? rotation + 0.5 : rotation;
  const [wide, tall] = pixelOf(picture);
  frame.run(
    kernel.picture,
    fine,
    levels[level + 1] ?? fine,
    coarseShare,
    zoom * wide * 2 ** level,
    zoom * tall * 2 ** level,
    x,
    y,
    (zoom * wide * width) / 2,
    (zoom * tall * height) / 2,
    cosTurns(turns),
    sinTurns(turns),
    Math.min(opacity, 1),
    smooth,
    tint,
  );
}
