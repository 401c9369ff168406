import { abs4, clamp4, min4, mix, round4, splat } from "tapline/kernel";
import { Scene } from "./layout.as";
import { glance } from "./light.as";

/** A square wave from −0.5 to 0.5 that flips between whole numbers, blurred over 1 / sharpness. */
function stripes(position: v128, sharpness: v128): v128 {
  const turns = position * splat(0.5);
  const triangle = splat(0.25) - abs4(turns - round4(turns));
  return clamp4((triangle + triangle) * sharpness, splat(-0.5), splat(0.5));
}

/** The share of light tiles in a ray's footprint, which is stretched along the ray. Far tiles fade to their mean. */
export function checkAt(x: v128, z: v128, dx: v128, drop: v128, dz: v128, width: v128): v128 {
  const sharpX = drop / (width * (drop + abs4(dx)) + splat(1e-9));
  const sharpZ = drop / (width * (drop + abs4(dz)) + splat(1e-9));
  const product = stripes(x, sharpX) * stripes(z, sharpZ);
  return product + product + splat(0.5);
}

/** The share of the floor that shows through the fog. */
export function visibleAt(scene: Scene, distance: v128): v128 {
  const depth = distance * scene.fog;
  return splat(1) / (splat(1) + depth * depth);
}

/** The share of the floor's light that is a reflection. */
export function mirrorAt(scene: Scene, drop: v128): v128 {
  return mix(scene.polish, min4(scene.polish * splat(4), splat(1)), glance(drop));
}

/** The sun's strength on the floor. A low sun is favoured, so that its long shadows show. */
export function sunOnFloor(scene: Scene): v128 {
  return splat(0.65) + scene.lightY * splat(0.5);
}
