import { MAXIMUM_SIDE } from "../render/canvas.ts";
import type { Size } from "../render/picture.ts";
import { InputError } from "../support/errors.ts";

/** Over four hours at 60 frames a second. The time of each frame is all that is kept of it. */
export const MAXIMUM_FRAMES = 1_000_000;

export function checkFrameSize(path: string, { width, height }: Size): void {
  if (Math.max(width, height) <= MAXIMUM_SIDE) return;
  throw new InputError(`${path} is ${width}x${height}, past the limit of ${MAXIMUM_SIDE} a side. Scale it down.`);
}

export function checkFrameCount(path: string, count: number): void {
  if (count <= MAXIMUM_FRAMES) return;
  throw new InputError(`${path} is past the limit of ${MAXIMUM_FRAMES} frames. Cut out the part that the demo shows.`);
}
