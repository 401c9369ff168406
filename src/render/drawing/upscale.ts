import type { Canvas } from "../canvas.ts";
import { checkArgument } from "../check-arguments.ts";
import type { Surface } from "../surface.ts";
import kernel, { RUN_WORDS } from "./upscale.kernel.gen.ts";

/**
 * Covers a picture with a small one, stretched and sampled bilinearly, several times faster than `Texture.sample`.
 * Alpha is interpolated like the other channels, so an offscreen picture can carry four numbers to another kernel.
 */
export function upscale(canvas: Canvas, grid: Surface): void {
  checkArgument("upscale", "Texture", grid);
  const mostRuns = Math.min(canvas.width, Math.ceil(canvas.width / 4) + grid.width + 4);
  const runs = canvas.ints(RUN_WORDS * (mostRuns + 1));
  canvas.compute(kernel.planRuns, 1, runs, grid.width, canvas.width);
  canvas.run(kernel.stretch, grid, runs);
}
