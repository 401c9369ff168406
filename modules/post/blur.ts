import { type Frame, halve, type Surface } from "tapline";
import kernel from "./kernel.gen.ts";

/** A narrower Gaussian changes no 8-bit level. */
const FAINTEST = 0.25;
/** The variance, in pixels squared, from which a picture is blurred at half its size. */
const HALVING_VARIANCE = 3;

/** Records a Gaussian blur of the picture. Its cost does not grow with its width. */
export function blurPicture(frame: Frame, deviation: number): void {
  if (deviation > FAINTEST) blurInto(frame, frame.snapshot(), deviation ** 2);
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
