import type { Canvas } from "../canvas.ts";
import type { Surface } from "../surface.ts";
import kernel from "./blur.kernel.gen.ts";
import { halve } from "./halve.ts";

interface Frame extends Canvas {
  offscreen(width: number, height: number): Frame;
}

/** A narrower Gaussian changes no 8-bit level. */
const FAINTEST = 0.25;
/** A wider one leaves any picture flat. */
const WIDEST = 1e5;
/** The variance, in pixels squared, from which a picture is blurred at half its size. */
const HALVING_VARIANCE = 3;

/** Records a Gaussian blur of the picture, with a standard deviation in pixels. Its cost does not grow with its width. */
export function blur(frame: Frame, deviation: number): void {
  if (deviation > FAINTEST) blurInto(frame, frame.snapshot(), Math.min(deviation, WIDEST) ** 2);
}

function blurInto(target: Frame, source: Surface, variance: number): void {
  if (variance < HALVING_VARIANCE) {
    target.run(kernel.gaussian, source, Math.sqrt(variance));
    return;
  }
  const half = halve(target, source);
  const blurred = target.offscreen(half.width, half.height);
  // Halving and doubling again add a variance of 1 by themselves.
  blurInto(blurred, half, (variance - 1) / 4);
  target.run(kernel.double, blurred.snapshot());
}
