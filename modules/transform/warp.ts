import { clamp, type Frame, fract, halve, type Layer, log2, type Point, type Surface, type View } from "tapline";
import type { Values } from "./index.ts";
import kernel, { CLEAR, Mapping, MIRROR, REPEAT, STRIPS } from "./kernel.gen.ts";
import type { Motion } from "./motion.ts";

const EDGES = { clear: CLEAR, repeat: REPEAT, mirror: MIRROR };
/** In pixels: an edge that lies further outside a view than this is out of sight. */
const FARTHEST = 1e4;
const MOST_CACHED_PIXELS = 600_000;

/** How often a side that is shown at some scale is halved, and the share of one more halving that is blended in. */
function detailOf(scale: number, side: number): { level: number; share: number } {
  const detail = clamp(-log2(Math.abs(scale)), 0, 32 - Math.clz32(side - 1));
  // As in `drawPicture`, two levels are blended only around the change from one to the next.
  const level = Math.floor(detail + 0.2);
  return { level, share: Math.max((detail - level - 0.3) / 0.5, 0) };
}

/** A picture with its width and its height each halved a number of times. */
function shrunk(frame: Frame, source: Surface, [across, down]: Point): Surface {
  if (across <= 0 && down <= 0) return source;
  if (across > 0 && down > 0) return shrunk(frame, halve(frame, source), [across - 1, down - 1]);
  const { width, height } = source;
  const [columns, rows] = across > 0 ? [Math.ceil(width / 2), height] : [width, Math.ceil(height / 2)];
  const half = frame.offscreen(columns, rows);
  half.run(across > 0 ? kernel.halveWidth : kernel.halveHeight, source);
  return shrunk(frame, half.snapshot(), [across - 1, down - 1]);
}

/** Tiles cost a barrier. They repay it where bands would cut across a picture that is too large for a core's cache. */
function suitsTiles({ width, height }: Surface, motion: Motion): boolean {
  return width * height > MOST_CACHED_PIXELS && !motion.isUpright;
}

/** Lays a layer, which holds a view of its picture, over the frame. */
export function warp(
  frame: Frame,
  { picture, through, extents }: Layer,
  view: View,
  motion: Motion,
  { edges, smooth }: Pick<Values, "edges" | "smooth">,
): void {
  const across = detailOf(smooth ? motion.scale[0] : 1, picture.width);
  const down = detailOf(smooth ? motion.scale[1] : 1, picture.height);
  const further = [Math.sign(across.share), Math.sign(down.share)] as const;
  const levelsOf = (source: Surface): [Surface, Surface] => {
    const fine = shrunk(frame, source, [across.level, down.level]);
    return [fine, shrunk(frame, fine, further)];
  };
  const [fine, coarse] = levelsOf(picture);

  const map = frame.floats(Mapping.WORDS);
  const put = (field: number, point: Point): void => map.set(point, field);
  const [firstU, firstV] = motion.sourceOf(frame.left + 0.5, frame.top + 0.5);
  // Whole laps of a pattern would only cost precision.
  const near = (place: number, side: number): number =>
    edges === "clear" ? place : fract(place / 2 / side) * 2 * side;
  put(Mapping.firstU, [near(firstU - view.left, picture.width), near(firstV - view.top, picture.height)]);
  put(Mapping.acrossU, motion.stepBack(1, 0));
  put(Mapping.downU, motion.stepBack(0, 1));
  put(Mapping.pixelsU, [Math.abs(motion.scale[0]), Math.abs(motion.scale[1])]);
  put(Mapping.left, [Math.max(-view.left, -FARTHEST), Math.max(-view.top, -FARTHEST)]);
  put(Mapping.right, [Math.min(view.width - view.left, FARTHEST), Math.min(view.height - view.top, FARTHEST)]);
  // A pattern's levels must repeat where it does, though halving rounds their sizes up.
  const texelsOf = (level: Surface, x: number, y: number): Point =>
    edges === "clear" ? [1 / (1 << x), 1 / (1 << y)] : [level.width / picture.width, level.height / picture.height];
  put(Mapping.fineU, texelsOf(fine, across.level, down.level));
  put(Mapping.coarseU, texelsOf(coarse, across.level + further[0], down.level + further[1]));
  map[Mapping.coarseShare] = Math.max(across.share, down.share);
  map[Mapping.edges] = EDGES[edges];
  map[Mapping.smooth] = Number(smooth);

  if (through && extents) {
    frame.run(kernel.transparent, map, fine, coarse, ...levelsOf(through), extents, extents.length / 2);
  } else if (suitsTiles(fine, motion)) frame.runAnywhere(kernel.opaqueInTiles, STRIPS, frame.blank, map, fine, coarse);
  else frame.run(frame.blank ? kernel.opaqueOnBlack : kernel.opaque, map, fine, coarse);
}
