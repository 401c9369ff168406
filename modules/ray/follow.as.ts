// Rays are followed a generation at a time: all those of a tile from the eye, then all their reflections, and so on.
// Neighbours in the queue are independent, so the processor can overlap them.
import { Floats, first, Ints, largestLane, max4, splat, sqrt4 } from "tapline/kernel";
import { checker, findClouds, gatherSky, land } from "./backdrop.as";
import { casting, EVERY_SPHERE } from "./culling.as";
import { firstOf, PACKET_BYTES, Packet, Scene } from "./layout.as";
import { overshadow } from "./light.as";
import { strike } from "./strike.as";

const REFLECTIONS = 4;
/** Far more than the reflections of a tile come to; any beyond it would be dropped. */
const QUEUE_PACKETS = 2048;
/** The room that `follow` needs for its lists. */
export const LIST_INTS = 3 * (QUEUE_PACKETS + 4);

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
  const casters = casting(scene, spheres, EVERY_SPHERE, x, splat(0), z, sqrt4(largestLane(reach)));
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
export function follow(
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
