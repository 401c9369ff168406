// Most pixels see only sky, or floor that no sphere shades or shows in. Their rays need no queue, weights or tests.
import { min4, mix, splat } from "tapline/kernel";
import { checkAt, mirrorAt, sunOnFloor, visibleAt } from "./floor.as";
import { Packet, Scene } from "./layout.as";
import { cloudAt, hazeAt, sunAt } from "./sky.as";

/** Lands packets from the eye on the floor and mirrors them upwards. Their colours become the light of the tiles. */
function lightTiles(rays: Packet, end: Packet, scene: Scene): void {
  for (let ray = rays; ray !== end; ray = ray.next) {
    const drop = -ray.dy;
    const distance = scene.eyeY / drop;
    ray.x = scene.eyeX + ray.dx * distance;
    ray.z = scene.eyeZ + ray.dz * distance;
    ray.dy = drop;
    ray.width = ray.spread * distance;
    ray.skyShare = splat(1) - visibleAt(scene, distance) * (splat(1) - mirrorAt(scene, drop));
  }
  const sun = sunOnFloor(scene);
  const red = scene.sunRed * sun + scene.ambientRed;
  const green = scene.sunGreen * sun + scene.ambientGreen;
  const blue = scene.sunBlue * sun + scene.ambientBlue;
  for (let ray = rays; ray !== end; ray = ray.next) {
    const check = checkAt(ray.x, ray.z, ray.dx, ray.dy, ray.dz, ray.width);
    const matt = splat(1) - ray.skyShare;
    ray.weigh(
      mix(scene.darkRed, scene.tileRed, check) * (red * matt),
      mix(scene.darkGreen, scene.tileGreen, check) * (green * matt),
      mix(scene.darkBlue, scene.tileBlue, check) * (blue * matt),
    );
  }
}

/** Finds the light of packets from the eye that all see open floor, or all sky. */
export function lightOpen(rays: Packet, end: Packet, floor: bool, scene: Scene): void {
  if (floor) lightTiles(rays, end, scene);
  else for (let ray = rays; ray !== end; ray = ray.next) ray.cloud = cloudAt(scene, ray.dx, ray.dy, ray.dz);
  for (let ray = rays; ray !== end; ray = ray.next) {
    const cloud = floor ? splat(0) : ray.cloud;
    const haze = floor ? hazeAt(ray.dy) : min4(hazeAt(ray.dy) + cloud, splat(1));
    const glare = sunAt(scene, ray.dx, ray.dy, ray.dz, ray.spread, cloud);
    const sum = ray.sum;
    sum.set4(0, withFloor(mix(scene.skyRed, scene.horizonRed, haze) + scene.sunRed * glare, floor, ray, ray.red));
    sum.set4(
      4,
      withFloor(mix(scene.skyGreen, scene.horizonGreen, haze) + scene.sunGreen * glare, floor, ray, ray.green),
    );
    sum.set4(8, withFloor(mix(scene.skyBlue, scene.horizonBlue, haze) + scene.sunBlue * glare, floor, ray, ray.blue));
  }
}

/** One channel of the sky, or of the tiles with the sky in their polish and the fog. */
function withFloor(sky: v128, floor: bool, ray: Packet, tiles: v128): v128 {
  return floor ? sky * ray.skyShare + tiles : sky;
}
