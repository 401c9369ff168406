import type { Frame, View } from "tapline";
import type { Values } from "./index.ts";
import type { Motion } from "./motion.ts";

/** A picture that is shrunk further than this is not drawn. */
const LEAST_SCALE = 1e-4;
/** Just short of the longest side of any picture, which leaves room for a margin. */
const LONGEST_SIDE = 8184;
/** A whole picture is drawn at one of these multiples of the frame. Few sizes keep what snaps to pixels from trembling. */
const MULTIPLES = [1, 1.5, 2, 3, 4];
const LONGEST_ENLARGED_SIDE = 4096;
/** Pixels can be stretched this much before it shows. */
const MOST_STRETCH = 1.25;

/** The size at which to draw what is moved, and the part of it to draw. Undefined where nothing would show. */
export function chooseView(frame: Frame, motion: Motion, { module, edges, smooth }: Values): View | undefined {
  const [across, down] = [Math.abs(motion.scale[0]), Math.abs(motion.scale[1])];
  if (Math.min(across, down) < LEAST_SCALE) return undefined;
  const zoom = Math.max(across, down);
  const enlarging = module && smooth ? frame.enlarging(module) : "plain";
  if (enlarging === "scalable" && edges === "clear") return partInSight(frame, motion, zoom);
  const room = LONGEST_ENLARGED_SIDE / Math.max(frame.width, frame.height);
  const multiples = enlarging === "plain" ? [] : MULTIPLES.filter((multiple) => multiple <= room);
  const multiple = multiples.find((candidate) => candidate * MOST_STRETCH >= zoom) ?? multiples.at(-1) ?? 1;
  const [width, height] = [Math.round(frame.width * multiple), Math.round(frame.height * multiple)];
  return { width, height, left: 0, top: 0, columns: width, rows: height };
}

/** The part of the picture that lands in the frame, at the size that it has there. */
function partInSight(frame: Frame, motion: Motion, wantedZoom: number): View | undefined {
  const { left, top, columns, rows } = frame;
  const corners = [0, columns].flatMap((x) => [0, rows].map((y) => motion.sourceOf(left + x, top + y)));
  const [across, down] = ([0, 1] as const).map((axis) => {
    const places = corners.map((corner) => corner[axis]);
    const from = Math.max(Math.min(...places), 0);
    return { from, length: Math.min(Math.max(...places), axis === 0 ? frame.width : frame.height) - from };
  });
  if (!across || !down || !(across.length > 0 && down.length > 0)) return undefined;
  // A picture that is stretched along one side only would need far more pixels than it shows.
  const affordable = (columns + rows) / Math.sqrt(across.length * down.length);
  const zoom = Math.min(wantedZoom, affordable, LONGEST_SIDE / Math.max(across.length, down.length));
  // The view's pixels lie exactly on the frame's where it is not turned, so nothing is blurred.
  const [firstX, firstY] = motion.sourceOf(left + 0.5, top + 0.5);
  const start = (from: number, first: number): number => first * zoom - 0.5 - Math.ceil((first - from) * zoom + 0.5);
  return {
    width: frame.width * zoom,
    height: frame.height * zoom,
    left: start(across.from, firstX),
    top: start(down.from, firstY),
    columns: Math.ceil(across.length * zoom) + 3,
    rows: Math.ceil(down.length * zoom) + 3,
  };
}
