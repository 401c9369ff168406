// What lies behind the spheres. Each function is a pass over many packets, short enough to keep its constants at hand.
import { abs4, max4, min4, mix, splat } from "tapline/kernel";
import { checkAt, mirrorAt, sunOnFloor, visibleAt } from "./floor.as";
import { Packet, Scene } from "./layout.as";
import { cloudAt, hazeAt, sunAt } from "./sky.as";

/** Moves the rays' origins to where they meet the floor, and leaves the share that fog hides to the sky. */
export function land(ray: Packet, scene: Scene): void {
  const distance = ray.y / max4(-ray.dy, splat(1e-4));
  ray.x = ray.x + ray.dx * distance;
  ray.y = splat(0);
  ray.z = ray.z + ray.dz * distance;
  ray.width = ray.width + ray.spread * distance;
  ray.skyShare = splat(1) - (visibleAt(scene, distance) & (ray.dy < splat(0)));
  ray.sunlit = splat(1);
  ray.skylit = splat(1);
}

/**
 * Gathers the light of the tiles on which a packet has landed. Where `mayReflect`, and the floor could mirror a sphere,
 * it writes the reflected rays at `out` and says so; otherwise the floor mirrors the sky.
 */
export function checker(ray: Packet, out: Packet, mayReflect: bool, scene: Scene): bool {
  const drop = abs4(ray.dy);
  const check = checkAt(ray.x, ray.z, ray.dx, drop, ray.dz, ray.width);
  const visible = splat(1) - ray.skyShare;
  const mirror = mirrorAt(scene, drop) * visible;
  const matt = visible - mirror;
  const direct = ray.sunlit * sunOnFloor(scene) * matt;
  const ambient = ray.skylit * matt;
  ray.gather(
    mix(scene.darkRed, scene.tileRed, check) * (scene.sunRed * direct + scene.ambientRed * ambient),
    mix(scene.darkGreen, scene.tileGreen, check) * (scene.sunGreen * direct + scene.ambientGreen * ambient),
    mix(scene.darkBlue, scene.tileBlue, check) * (scene.sunBlue * direct + scene.ambientBlue * ambient),
  );
  let reflects = false;
  if (ray.mirrored !== 0 && mayReflect) {
    out.start(ray.x, ray.y, ray.z, ray.dx, drop, ray.dz);
    out.weigh(ray.red * mirror, ray.green * mirror, ray.blue * mirror);
    out.width = ray.width;
    out.spread = ray.spread;
    out.sum = ray.sum;
    out.order = ray.mirrored;
    out.mirrored = 0;
    out.fromFloor = true;
    reflects = out.matters;
  }
  if (!reflects) ray.skyShare = splat(1) - matt;
  return reflects;
}

/** Finds the streaks of cloud that rising rays pass through. The floor is too dull a mirror to show them. */
export function findClouds(ray: Packet, scene: Scene): void {
  ray.cloud = cloudAt(scene, ray.dx, max4(ray.dy, splat(0)), ray.dz);
}

/** Gathers the sky's share of a packet's light, taking rays that point down as mirrored by the floor. */
export function gatherSky(ray: Packet, scene: Scene): void {
  const up = abs4(ray.dy);
  const share = ray.skyShare;
  const haze = min4(hazeAt(up) + ray.cloud, splat(1)) * share;
  const sun = sunAt(scene, ray.dx, up, ray.dz, ray.spread, ray.cloud) * share;
  const clear = share - haze;
  ray.gather(
    scene.skyRed * clear + scene.horizonRed * haze + scene.sunRed * sun,
    scene.skyGreen * clear + scene.horizonGreen * haze + scene.sunGreen * sun,
    scene.skyBlue * clear + scene.horizonBlue * haze + scene.sunBlue * sun,
  );
}
