// Which spheres matter to a bundle of rays. Lanes are the four spheres.
import { Floats, max4, splat, sqrt4 } from "tapline/kernel";
import { Order, RADIUS, Scene, X, Y, Z } from "./layout.as";
import { dot, OCCLUSION_REACH, PENUMBRA, PENUMBRA_GROWTH, towardsLight } from "./light.as";

export const EVERY_SPHERE: Order = 0x4321;

/** Keeps the spheres of an order whose lanes are set in a mask. */
function filterOrder(order: Order, lanes: v128): Order {
  const wanted = i32x4.bitmask(lanes) << 1;
  let kept: Order = 0;
  for (let shift = 12; shift >= 0 && wanted !== 0; shift -= 4) {
    const digit = (order >>> shift) & 15;
    if ((wanted >> digit) & 1) kept = (kept << 4) | digit;
  }
  return kept;
}

/** The spheres that a cone from the eye touches; with a `side` of −1, their mirror images below the floor. */
export function inView(
  scene: Scene,
  spheres: Floats,
  order: Order,
  side: f32,
  dx: f32,
  dy: f32,
  dz: f32,
  angle: f32,
): Order {
  const toX = spheres.get4(X) - scene.eyeX;
  const toY = spheres.get4(Y) * splat(side) - scene.eyeY;
  const toZ = spheres.get4(Z) - scene.eyeZ;
  const squared = dot(toX, toY, toZ, toX, toY, toZ);
  const along = max4(dot(toX, toY, toZ, splat(dx), splat(dy), splat(dz)), splat(0));
  const reach = spheres.get4(RADIUS) + sqrt4(squared) * splat(angle);
  return filterOrder(order, squared - along * along < reach * reach);
}

/** The spheres of an order that could darken a point within `reach` of a place. */
export function casting(scene: Scene, spheres: Floats, order: Order, x: v128, y: v128, z: v128, reach: v128): Order {
  const toX = spheres.get4(X) - x;
  const toY = spheres.get4(Y) - y;
  const toZ = spheres.get4(Z) - z;
  const squared = dot(toX, toY, toZ, toX, toY, toZ);
  const along = max4(towardsLight(scene, toX, toY, toZ), splat(0));
  const shadow = spheres.get4(RADIUS) + reach + splat(PENUMBRA) + (along + reach) * splat(PENUMBRA_GROWTH);
  const occlusion = spheres.get4(RADIUS) * splat(OCCLUSION_REACH) + reach;
  return filterOrder(order, (squared - along * along < shadow * shadow) | (squared < occlusion * occlusion));
}

/** Whether a cone from the eye lands wholly on floor that no sphere darkens. */
export function landsInTheOpen(scene: Scene, spheres: Floats, dx: f32, dy: f32, dz: f32, angle: f32): bool {
  if (-dy < 1.1 * angle) return false;
  const distance = scene.eyeY / splat(-dy);
  const x = scene.eyeX + splat(dx) * distance;
  const z = scene.eyeZ + splat(dz) * distance;
  return casting(scene, spheres, EVERY_SPHERE, x, splat(0), z, distance * splat(angle / (-dy - angle))) === 0;
}
