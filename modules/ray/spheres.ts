import { type Color, clamp, cosTurns, type Frame, fract, sinTurns } from "tapline";
import { METAL, RADIUS, RED, Scene, SPHERES, X, Y, Z } from "./kernel.gen.ts";
import { FARTHEST, linear, type Values } from "./scene.ts";

const SMALL_RADIUS = 0.55;
const BOUNCES_A_LAP = 7;

function setMaterial(spheres: Float32Array, index: number, radius: number, color: Color, metal: number): void {
  spheres[RADIUS + index] = radius;
  for (let channel = 0; channel < 3; channel++) spheres[RED + SPHERES * channel + index] = linear(color[channel] ?? 0);
  spheres[METAL + index] = metal;
}

/** A mirror ball, and three lacquered ones that bounce around it. */
export function placeSpheres(
  frame: Frame,
  { speed, spread, bounce, mirror, first, second, third }: Values,
): Float32Array {
  const spheres = frame.floats(METAL + SPHERES);
  spheres[Y] = 1;
  setMaterial(spheres, 0, 1, mirror, 1);
  setMaterial(spheres, 1, SMALL_RADIUS, first, 0.25);
  setMaterial(spheres, 2, SMALL_RADIUS, second, 0.25);
  setMaterial(spheres, 3, SMALL_RADIUS, third, 0.8);
  const reach = clamp(spread, -FARTHEST, FARTHEST);
  for (let index = 1; index < SPHERES; index++) {
    const turns = speed.phase + index / 3 + 0.2;
    const flight = fract(BOUNCES_A_LAP * turns);
    spheres[X + index] = reach * cosTurns(turns);
    spheres[Y + index] = SMALL_RADIUS + clamp(bounce, 0, FARTHEST) * 4 * flight * (1 - flight);
    spheres[Z + index] = reach * sinTurns(turns);
  }
  return spheres;
}

/** The squared length of a tangent from a point. Of two spheres on one ray from it, the nearer has the shorter. */
function squaredTangent(spheres: Float32Array, index: number, x: number, y: number, z: number): number {
  const dx = (spheres[X + index] ?? 0) - x;
  const dy = (spheres[Y + index] ?? 0) - y;
  const dz = (spheres[Z + index] ?? 0) - z;
  return dx * dx + dy * dy + dz * dz - (spheres[RADIUS + index] ?? 0) ** 2;
}

/** The spheres but one, nearest first: a hexadecimal digit each, from the lowest, holding its index plus one. */
function orderFrom(spheres: Float32Array, x: number, y: number, z: number, except: number): number {
  let order = 0;
  for (let index = 0; index < SPHERES; index++) {
    if (index === except) continue;
    let rank = 0;
    for (let other = 0; other < SPHERES; other++) {
      const lead = squaredTangent(spheres, index, x, y, z) - squaredTangent(spheres, other, x, y, z);
      if (other !== except && (lead > 0 || (lead === 0 && other < index))) rank++;
    }
    order |= (index + 1) << (4 * rank);
  }
  return order;
}

/** For the eye and then each sphere: the order in which its rays meet the spheres, directly and by way of the floor. */
export function sightOrders(frame: Frame, spheres: Float32Array, scene: Float32Array): Int32Array {
  const orders = frame.ints(2 * (SPHERES + 1));
  for (let index = -1; index < SPHERES; index++) {
    const x = (index < 0 ? scene[Scene.eyeX] : spheres[X + index]) ?? 0;
    const y = (index < 0 ? scene[Scene.eyeY] : spheres[Y + index]) ?? 0;
    const z = (index < 0 ? scene[Scene.eyeZ] : spheres[Z + index]) ?? 0;
    orders[2 * index + 2] = orderFrom(spheres, x, y, z, index);
    orders[2 * index + 3] = orderFrom(spheres, x, -y, z, -1);
  }
  return orders;
}
