import type { Canvas } from "../canvas.ts";
import { checkArgument } from "../check-arguments.ts";
import type { Surface } from "../surface.ts";
import kernel from "./halve.kernel.gen.ts";

/** A picture at half the size, rounded up. Pixel (x, y) is the mean of the four from (2x, 2y). */
export function halve(frame: { offscreen(width: number, height: number): Canvas }, source: Surface): Surface {
  checkArgument("halve", "Texture", source);
  const half = frame.offscreen(Math.ceil(source.width / 2), Math.ceil(source.height / 2));
  half.run(kernel.halve, source);
  return half.snapshot();
}
