// Most pixels see only sky, or floor that no sphere shades or shows in. Their rays need no queue, weights or tests.
import { Cover, dither, Floats, min4, mix, splat } from "tapline/kernel";
import { aim, expose } from "./camera.as";
import { checkAt, mirrorAt, sunOnFloor, visibleAt } from "./floor.as";
import { Packet, Scene } from "./layout.as";
import { cloudAt, hazeAt, sunAt } from "./sky.as";

/** The most pixels in a span, so that its packets stay in the fastest cache. */
export const LONGEST_SPAN = 256;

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

/** Draws the band's columns from `left` up to `right`: all of them open floor, or all sky. */
export function drawOpen(
  band: Cover,
  left: i32,
  right: i32,
  floor: bool,
  rays: Packet,
  columns: Floats,
  scene: Scene,
  zoom: f32,
): void {
  const pixel = band.pixel;
  for (let y = band.top; y < band.bottom; y++) {
    const viewY = band.viewY(y);
    let end = rays;
    for (let x = left; x < right; x += 4) {
      aim(end, scene, columns.get4(x), viewY, zoom, pixel);
      end = end.next;
    }
    if (floor) lightTiles(rays, end, scene);
    else for (let ray = rays; ray !== end; ray = ray.next) ray.cloud = cloudAt(scene, ray.dx, ray.dy, ray.dz);
    for (let ray = rays; ray !== end; ray = ray.next) {
      const cloud = floor ? splat(0) : ray.cloud;
      const haze = floor ? hazeAt(ray.dy) : min4(hazeAt(ray.dy) + cloud, splat(1));
      const glare = sunAt(scene, ray.dx, ray.dy, ray.dz, ray.spread, cloud);
      ray.red = withFloor(mix(scene.skyRed, scene.horizonRed, haze) + scene.sunRed * glare, floor, ray, ray.red);
      ray.green = withFloor(
        mix(scene.skyGreen, scene.horizonGreen, haze) + scene.sunGreen * glare,
        floor,
        ray,
        ray.green,
      );
      ray.blue = withFloor(mix(scene.skyBlue, scene.horizonBlue, haze) + scene.sunBlue * glare, floor, ray, ray.blue);
    }
    const noise = dither(y);
    let out = band.row(y).from(left);
    for (let ray = rays; ray !== end; ray = ray.next) {
      out.set4(0, expose(ray.red, ray.green, ray.blue, noise));
      out = out.from(4);
    }
  }
}

/** One channel of the sky, or of the tiles with the sky in their polish and the fog. */
function withFloor(sky: v128, floor: bool, ray: Packet, tiles: v128): v128 {
  return floor ? sky * ray.skyShare + tiles : sky;
}
