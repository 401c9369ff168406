import { Floats } from "./arrays.as";
import { splat } from "./math.as";

/** Points nearer than this share of the target's distance are behind the lens. */
export const NEAREST_DEPTH: f32 = 0.05;

function transform(row: Floats, x: v128, y: v128, z: v128): v128 {
  return row.splat(0) * x + row.splat(1) * y + (row.splat(2) * z + row.splat(3));
}

/** How much larger four points look than at the target of a `Camera`, given its `matrix`. NaN behind it. */
export function nearness(camera: Floats, x: v128, y: v128, z: v128): v128 {
  const depth = transform(camera.from(8), x, y, z);
  return (splat(1) / depth) | (depth < splat(NEAREST_DEPTH));
}

/** The view x of four points, given their `nearness`. */
export function projectX(camera: Floats, x: v128, y: v128, z: v128, near: v128): v128 {
  return transform(camera, x, y, z) * near;
}

export function projectY(camera: Floats, x: v128, y: v128, z: v128, near: v128): v128 {
  return transform(camera.from(4), x, y, z) * near;
}
