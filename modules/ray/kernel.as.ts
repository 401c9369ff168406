// The picture is traced a tile at a time, and a tile a generation at a time: all its rays from the eye, then all their
// reflections, and so on. Neighbours in the queue are independent, so the processor can overlap them.
import { Cover, dither, Floats, first, Ints, max4, packLevels, splat, sqrt4 } from "tapline/kernel";
import { checker, findClouds, gatherSky, land } from "./backdrop.as";
import { casting, EVERY_SPHERE, inView, largest } from "./culling.as";
import { firstOf, PACKET_BYTES, Packet, RADIUS, Scene, X, Y, Z } from "./layout.as";
import { overshadow } from "./light.as";
import { strike } from "./strike.as";

const REFLECTIONS = 4;
const TILE_WIDTH = 16;
const TILE_HEIGHT = 8;
/** Far more than the reflections of a tile come to; any beyond it would be dropped. */
const QUEUE_PACKETS = 2048;
const SUM_FLOATS = 12;

/** One component of the direction through a place in the view. */
function through(right: v128, down: v128, forward: v128, viewX: v128, viewY: f32, zoom: f32): v128 {
  return right * viewX + (down * splat(viewY) + forward * splat(zoom));
}

/** Points a packet from the eye through four places in the view. */
function aim(ray: Packet, scene: Scene, viewX: v128, viewY: f32, zoom: f32, pixel: f32): void {
  const dx = through(scene.rightX, scene.downX, scene.forwardX, viewX, viewY, zoom);
  const dy = through(scene.rightY, scene.downY, scene.forwardY, viewX, viewY, zoom);
  const dz = through(scene.rightZ, scene.downZ, scene.forwardZ, viewX, viewY, zoom);
  const inverse = splat(1) / sqrt4(viewX * viewX + splat(viewY * viewY + zoom * zoom));
  ray.start(scene.eyeX, scene.eyeY, scene.eyeZ, dx * inverse, dy * inverse, dz * inverse);
  ray.spread = inverse * splat(1.2 * pixel);
}

function packetAt(list: Ints, index: i32): Packet {
  return changetype<Packet>(list[index]);
}

/** Lands the listed packets on the floor. Those that could meet a sphere in its mirror are queued from `queued`. */
function shadeFloor(list: Ints, count: i32, queued: Packet, full: Packet, scene: Scene, spheres: Floats): Packet {
  if (count === 0) return queued;
  for (let index = 0; index < count; index++) land(packetAt(list, index), scene);
  const x = splat(first(packetAt(list, count >> 1).x));
  const z = splat(first(packetAt(list, count >> 1).z));
  let reach = splat(0);
  for (let index = 0; index < count; index++) {
    const ray = packetAt(list, index);
    reach = max4((ray.x - x) * (ray.x - x) + (ray.z - z) * (ray.z - z), reach);
  }
  const casters = casting(scene, spheres, EVERY_SPHERE, x, splat(0), z, sqrt4(largest(reach)));
  for (let rest = casters; rest !== 0; rest >>>= 4) {
    for (let index = 0; index < count; index++) overshadow(packetAt(list, index), scene, firstOf(spheres, rest));
  }
  let free = queued;
  for (let index = 0; index < count; index++) {
    if (checker(packetAt(list, index), free, free !== full, scene)) free = free.next;
  }
  return free;
}

/** Follows the packets from `queue` up to `queued`, and their reflections, which join the queue. */
function follow(
  queue: Packet,
  queued: Packet,
  lists: Ints,
  scene: Scene,
  spheres: Floats,
  orders: Ints,
  casters: Ints,
): void {
  const unspent = lists;
  const falling = lists.from(QUEUE_PACKETS + 1);
  const rising = falling.from(QUEUE_PACKETS + 1);
  let start = queue;
  let free = queued;
  for (let depth = 0; start !== free; depth++) {
    const end = free;
    const full =
      depth < REFLECTIONS ? changetype<Packet>(changetype<usize>(queue) + QUEUE_PACKETS * PACKET_BYTES) : end;
    let unspentCount = 0;
    let fallingCount = 0;
    let risingCount = 0;
    for (let ray = start; ray !== end; ray = ray.next) {
      let matters = true;
      for (let order = ray.order; order !== 0 && matters; order >>>= 4) {
        if (!strike(ray, free, scene, spheres, orders, casters, order)) continue;
        if (free !== full && free.matters) free = free.next;
        matters = ray.matters;
      }
      if (!matters) continue;
      ray.skyShare = splat(1);
      unspent[unspentCount++] = changetype<i32>(ray);
      ray.cloud = splat(0);
      const downwards = i32x4.bitmask(ray.dy);
      if (downwards !== 0) falling[fallingCount++] = changetype<i32>(ray);
      if (downwards !== 15 && !ray.fromFloor) rising[risingCount++] = changetype<i32>(ray);
    }
    free = shadeFloor(falling, fallingCount, free, full, scene, spheres);
    for (let index = 0; index < risingCount; index++) findClouds(packetAt(rising, index), scene);
    for (let index = 0; index < unspentCount; index++) gatherSky(packetAt(unspent, index), scene);
    start = end;
  }
}

function level(light: v128, noise: v128): v128 {
  return sqrt4(light) * splat(255) + noise;
}

export function trace(band: Cover, described: Floats, spheres: Floats, orders: Ints, zoom: f32): void {
  const scene = changetype<Scene>(described);
  // For each digit of an order, the spheres that could darken that one.
  const casters = changetype<Ints>(band.scratch);
  for (let digit = 1; digit <= 4; digit++) {
    const sphere = firstOf(spheres, digit);
    casters[digit] = casting(
      scene,
      spheres,
      orders[2 * digit],
      sphere.splat(X),
      sphere.splat(Y),
      sphere.splat(Z),
      sphere.splat(RADIUS),
    );
  }
  const lists = casters.from(8);
  const sums = band.scratch.from(3 * QUEUE_PACKETS + 16);
  const columns = sums.from((SUM_FLOATS * TILE_WIDTH * TILE_HEIGHT) / 4);
  const width = (band.width + TILE_WIDTH - 1) & -TILE_WIDTH;
  for (let x = 0; x < width; x += 4) columns.set4(x, band.viewX(x));
  const queue = changetype<Packet>(columns.from(width));
  const pixel = band.pixel;
  const angle = (<f32>(TILE_WIDTH + TILE_HEIGHT) * 0.42 * pixel) / zoom;
  const middleY = band.viewY(band.top) + <f32>(TILE_HEIGHT - 1) * 0.5 * pixel;
  for (let left = 0; left < band.width; left += TILE_WIDTH) {
    aim(queue, scene, band.viewX(left) + splat(<f32>(TILE_WIDTH - 1) * 0.5 * pixel), middleY, zoom, pixel);
    const dx = first(queue.dx);
    const dy = first(queue.dy);
    const dz = first(queue.dz);
    const direct = inView(scene, spheres, orders[0], 1, dx, dy, dz, angle);
    const mirrored = inView(scene, spheres, orders[1], -1, dx, dy, dz, angle);
    let ray = queue;
    let sum = sums;
    for (let y = band.top; y < band.bottom; y++) {
      const viewY = band.viewY(y);
      for (let x = left; x < left + TILE_WIDTH; x += 4) {
        aim(ray, scene, columns.get4(x), viewY, zoom, pixel);
        ray.weigh(splat(1), splat(1), splat(1));
        ray.width = splat(0);
        ray.order = direct;
        ray.mirrored = mirrored;
        ray.sum = sum;
        sum.set4(0, splat(0));
        sum.set4(4, splat(0));
        sum.set4(8, splat(0));
        ray = ray.next;
        sum = sum.from(SUM_FLOATS);
      }
    }
    follow(queue, ray, lists, scene, spheres, orders, casters);
    sum = sums;
    for (let y = band.top; y < band.bottom; y++) {
      const out = band.row(y);
      const noise = dither(y);
      for (let x = left; x < left + TILE_WIDTH; x += 4) {
        out.set4(x, packLevels(level(sum.get4(0), noise), level(sum.get4(4), noise), level(sum.get4(8), noise)));
        sum = sum.from(SUM_FLOATS);
      }
    }
  }
}
