import { type Frame, sinTurns } from "tapline";
import { SWING } from "./kernel.gen.ts";

/** A range of rows, in the form that `leaveOutRows` takes. */
export type Rows = readonly [from: number, to: number];

/** The rows of each input in which a wipe shows only the other. */
interface Hidden {
  readonly under: Rows;
  readonly over: Rows;
}

/** Rows beside an edge that are kept, for its softness and for rounding. */
const MARGIN = 3;
const NO_ROWS: Rows = [0, 0];

export function hiddenBySine({ height }: Frame, covered: number): Hidden {
  const middle = height / 2;
  const swing = SWING * sinTurns(covered / 2);
  const inner = middle * (covered - swing) - MARGIN;
  const outer = middle * (covered + swing) + MARGIN;
  return { under: inner > 0 ? [middle - inner, middle + inner] : NO_ROWS, over: [middle + outer, middle - outer] };
}

/** The strokes are level. The kernel rounds the share otherwise, so at the very end of a stroke both count as wet. */
export function hiddenByRoller({ height }: Frame, covered: number, passes: number): Hidden {
  const top = (height * Math.floor((covered - 1e-5) * passes)) / passes - MARGIN;
  const bottom = (height * Math.ceil((covered + 1e-5) * passes)) / passes + MARGIN;
  return { under: top > 0 ? [0, top] : NO_ROWS, over: bottom < height ? [bottom, height] : NO_ROWS };
}
