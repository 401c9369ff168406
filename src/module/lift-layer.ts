import type { Ground } from "../render/canvas.ts";
import kernel, { GREY } from "../render/drawing/layer.kernel.gen.ts";
import { BAND_ROWS, type Surface } from "../render/surface.ts";
import type { Frame } from "./frame.ts";
import type { Child } from "./param.ts";

/** A module's picture apart from what is below it. Over another picture it gives `picture + through × below`. */
export interface Layer {
  readonly picture: Surface;
  /** How much of each channel below shows. Undefined where the module covers everything. */
  readonly through?: Surface;
  /** Filled with `through`. For each band of rows: the columns from and up to which the layer has anything. */
  readonly extents?: Int32Array;
  /** Whether the module made it from the picture below. It has the frame's size then, and covers everything. */
  readonly holdsBelow?: boolean;
}

/**
 * Finds the transparency that a module has over a frame, which no picture records, by drawing it on black and on grey.
 * One that hides all that is below is drawn once. `empty` is a blank frame with the size and the texture to draw with.
 */
export function liftLayer(frame: Frame, child: Child | undefined, empty: Frame): Layer {
  const black = groundOf(0);
  const picture = drawOn(empty, black, child);
  if (!black.isSeen) return { picture };
  // A kaleidoscope or a lens has no picture of its own.
  if (black.snapshots.some(({ isSampled }) => isSampled)) {
    const whole = frame.fork();
    whole.draw(child);
    return { picture: whole.snapshot(), holdsBelow: true };
  }
  const onGrey = drawOn(empty, groundOf(GREY / 255), child);
  const through = empty.offscreen();
  const extents = empty.ints(2 * Math.ceil(picture.height / BAND_ROWS));
  through.run(kernel.through, picture, onGrey, extents);
  return { picture, through: through.snapshot(), extents };
}

function groundOf(level: number): Ground {
  return { color: [level, level, level], isSeen: false, snapshots: [] };
}

function drawOn(empty: Frame, ground: Ground, child: Child | undefined): Surface {
  const frame = empty.fork();
  frame.ground = ground;
  frame.draw(child);
  // An error's message is shown once, and opaquely.
  if (frame.messages > 0) ground.isSeen = false;
  return frame.snapshot();
}
