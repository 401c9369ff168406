// What lies behind the spheres. Each function is a pass over many packets, short enough to keep its constants at hand.
import { abs4, clamp4, max4, min4, mix, round4, splat } from "tapline/kernel";
import { Packet, Scene } from "./layout.as";
import { glance, towardsLight } from "./light.as";

/** Moves the rays' origins to where they meet the floor, and leaves the share that fog hides to the sky. */
export function land(ray: Packet, scene: Scene): void {
  const distance = ray.y / max4(-ray.dy, splat(1e-4));
  ray.x = ray.x + ray.dx * distance;
  ray.y = splat(0);
  ray.z = ray.z + ray.dz * distance;
  ray.width = ray.width + ray.spread * distance;
  const depth = distance * scene.fog;
  ray.skyShare = splat(1) - ((splat(1) / (splat(1) + depth * depth)) & (ray.dy < splat(0)));
  ray.sunlit = splat(1);
  ray.skylit = splat(1);
}

/** A square wave from −0.5 to 0.5 that flips at whole numbers, blurred over 1 / sharpness. */
function stripes(position: v128, sharpness: v128): v128 {
  const turns = position * splat(0.5);
  const triangle = splat(0.25) - abs4(turns - round4(turns));
  return clamp4((triangle + triangle) * sharpness, splat(-0.5), splat(0.5));
}

/**
 * Gathers the light of the tiles on which a packet has landed. Where `mayReflect`, and the floor could mirror a sphere,
 * it writes the reflected rays at `out` and says so; otherwise the floor mirrors the sky.
 */
export function checker(ray: Packet, out: Packet, mayReflect: bool, scene: Scene): bool {
  const drop = abs4(ray.dy);
  // A pixel's footprint is stretched along the ray; tiles smaller than it fade to their mean.
  const sharpX = drop / (ray.width * (drop + abs4(ray.dx)) + splat(1e-9));
  const sharpZ = drop / (ray.width * (drop + abs4(ray.dz)) + splat(1e-9));
  const product = stripes(ray.x, sharpX) * stripes(ray.z, sharpZ);
  const check = product + product + splat(0.5);
  const visible = splat(1) - ray.skyShare;
  const mirror = mix(scene.polish, min4(scene.polish * splat(4), splat(1)), glance(drop)) * visible;
  const matt = visible - mirror;
  const direct = ray.sunlit * (splat(0.65) + scene.lightY * splat(0.5)) * matt;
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

/** A wave of two parabolas, a sixteenth high. */
function ripple(turns: v128): v128 {
  const r = turns - round4(turns);
  return r * (splat(0.5) - abs4(r));
}

/** Finds the streaks of cloud that rising rays pass through. The floor is too dull a mirror to show them. */
export function findClouds(ray: Packet, scene: Scene): void {
  const up = max4(ray.dy, splat(0));
  const layer = splat(1) / (up + splat(0.12));
  const u = ray.dx * layer;
  const v = ray.dz * layer;
  const wave = ripple(u * splat(0.23) + v * splat(0.41)) + ripple(v * splat(0.67) - u * splat(0.13));
  const billow = max4(ripple(v * splat(0.3) + wave * splat(3.5)) + wave, splat(0));
  ray.cloud = billow * billow * up * scene.clouds * splat(90);
}

/** Gathers the sky's share of a packet's light, taking rays that point down as mirrored by the floor. */
export function gatherSky(ray: Packet, scene: Scene): void {
  const up = abs4(ray.dy);
  const share = ray.skyShare;
  const low = glance(up);
  const cloud = ray.cloud;
  const haze = min4(low * (splat(0.2) + splat(0.8) * low * low) + cloud, splat(1)) * share;
  const away = max4(splat(1) - towardsLight(scene, ray.dx, up, ray.dz), splat(0));
  const halo = splat(1) / (away + ray.spread * ray.spread + splat(0.0002));
  const sun = halo * (splat(0.0022) + halo * splat(0.000001) + cloud * splat(0.02)) * share;
  const clear = share - haze;
  ray.gather(
    scene.skyRed * clear + scene.horizonRed * haze + scene.sunRed * sun,
    scene.skyGreen * clear + scene.horizonGreen * haze + scene.sunGreen * sun,
    scene.skyBlue * clear + scene.horizonBlue * haze + scene.sunBlue * sun,
  );
}
