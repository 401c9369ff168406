import { max4, saturate, splat } from "tapline/kernel";
import { Packet, RADIUS, Scene, Sphere, X, Y, Z } from "./layout.as";

/** The half width of a shadow's soft edge at its caster, and its growth with distance. */
export const PENUMBRA: f32 = 0.04;
export const PENUMBRA_GROWTH: f32 = 0.045;
/** A sphere hides part of the sky from points within this many radii of its centre. */
export const OCCLUSION_REACH: f32 = 2;

export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return ax * bx + ay * by + az * bz;
}

export function towardsLight(scene: Scene, x: v128, y: v128, z: v128): v128 {
  return dot(x, y, z, scene.lightX, scene.lightY, scene.lightZ);
}

/** Schlick's share of extra reflection at a glancing angle. */
export function glance(cosine: v128): v128 {
  const rest = splat(1) - cosine;
  const square = rest * rest;
  return square * square * rest;
}

/** Dims the sunlight and the skylight at a packet's origins by what one sphere hides of them. */
export function overshadow(ray: Packet, scene: Scene, sphere: Sphere): void {
  const toX = sphere.splat(X) - ray.x;
  const toY = sphere.splat(Y) - ray.y;
  const toZ = sphere.splat(Z) - ray.z;
  const radius = sphere.splat(RADIUS);
  const squared = dot(toX, toY, toZ, toX, toY, toZ);
  const along = max4(towardsLight(scene, toX, toY, toZ), splat(0));
  const clearance = squared - along * along - radius * radius;
  const softness = radius * (splat(4 * PENUMBRA) + along * splat(4 * PENUMBRA_GROWTH));
  const lit = saturate(clearance / softness + splat(0.5));
  const reach = radius * splat(OCCLUSION_REACH);
  const near = saturate(splat(1.3) - squared * (splat(1.3) / (reach * reach)));
  const open = splat(1) - near * near * near;
  ray.sunlit = ray.sunlit * open * lit * lit;
  ray.skylit = ray.skylit * open;
}
