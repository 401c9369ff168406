import { BAND_ROWS, Cover, Floats, first, Ints, splat } from "tapline/kernel";
import { aim } from "./camera.as";
import { casting, inView, landsInTheOpen } from "./culling.as";
import { follow, LIST_INTS } from "./follow.as";
import { columnOf, expose, interpolate, keep, LATTICE_ROWS, listEdges, placeOf, rowOf } from "./lattice.as";
import { firstOf, Packet, RADIUS, Scene, SPHERES, X, Y, Z } from "./layout.as";
import { lightOpen } from "./open.as";

export { METAL, RADIUS, RED, Scene, SPHERES, X, Y, Z } from "./layout.as";

const TILE_WIDTH = 16;
const TILE_HEIGHT = BAND_ROWS;
/** An edge that is more pixels than this from a tile's middle changes none of the tile's pixels. */
const TILE_REACH: f32 = 10;
/** Tiles that see the same are traced together, up to this many pixels across, so that their packets stay in the fastest cache. */
const LONGEST_SPAN = 64;
const SPAN_PACKETS = (LONGEST_SPAN * TILE_HEIGHT) / 4;
const SUM_FLOATS = 12;
// What a tile sees.
const SKY = 0;
const FLOOR = 1;
const MIXED = 2;

/** For each digit of an order, the spheres that could darken that one. */
function findCasters(casters: Ints, scene: Scene, spheres: Floats, orders: Ints): void {
  for (let digit = 1; digit <= SPHERES; digit++) {
    const at = firstOf(spheres, digit);
    casters[digit] = casting(
      scene,
      spheres,
      orders[2 * digit],
      at.splat(X),
      at.splat(Y),
      at.splat(Z),
      at.splat(RADIUS),
    );
  }
}

/** Writes four numbers for each tile: what it sees, and the spheres in view directly and in the floor. */
function surveyTiles(
  tiles: Ints,
  width: i32,
  band: Cover,
  probe: Packet,
  scene: Scene,
  spheres: Floats,
  orders: Ints,
  zoom: f32,
): void {
  const pixel = band.pixel;
  const angle = (TILE_REACH * pixel) / zoom;
  const middleY = band.viewY(band.top) + <f32>TILE_HEIGHT * 0.5 * pixel;
  for (let left = 0; left < width; left += TILE_WIDTH) {
    aim(probe, scene, band.viewX(left) + splat(<f32>(TILE_WIDTH - 1) * 0.5 * pixel), middleY, zoom, pixel);
    const dx = first(probe.dx);
    const dy = first(probe.dy);
    const dz = first(probe.dz);
    const tile = tileAt(tiles, left);
    tile[1] = inView(scene, spheres, orders[0], 1, dx, dy, dz, angle);
    tile[2] = inView(scene, spheres, orders[1], -1, dx, dy, dz, angle);
    if (tile[1] !== 0 || tile[2] !== 0) tile[0] = MIXED;
    else if (dy > angle) tile[0] = SKY;
    else tile[0] = landsInTheOpen(scene, spheres, dx, dy, dz, angle) ? FLOOR : MIXED;
  }
}

function tileAt(tiles: Ints, left: i32): Ints {
  return tiles.from(4 * (left / TILE_WIDTH));
}

/** Where the run of tiles ends that see the same as the one at `left`. */
function endOfSpan(tiles: Ints, left: i32, width: i32): i32 {
  const start = tileAt(tiles, left);
  let right = left + TILE_WIDTH;
  for (; right < min(width, left + LONGEST_SPAN); right += TILE_WIDTH) {
    const tile = tileAt(tiles, right);
    if (tile[0] !== start[0] || tile[1] !== start[1] || tile[2] !== start[2]) break;
  }
  return right;
}

/** Queues the rays from the eye through the listed places, and gives the end of the queue. */
function launch(queue: Packet, sums: Floats, places: Ints, count: i32, band: Cover, scene: Scene, zoom: f32): Packet {
  const pixel = band.pixel;
  let ray = queue;
  for (let index = 0; index < count; index++) {
    const columns = splat(<f32>columnOf(places[index])) + f32x4(0, 2, 4, 6);
    const viewY = band.viewY(band.top + rowOf(places[index]));
    aim(ray, scene, splat(band.firstX) + columns * splat(pixel), viewY, zoom, pixel);
    ray.sum = sums.from(SUM_FLOATS * index);
    ray = ray.next;
  }
  return ray;
}

/** Gives packets from the eye all that `follow` reads besides their directions. */
function leaveEye(queue: Packet, end: Packet, scene: Scene, tile: Ints): void {
  for (let ray = queue; ray !== end; ray = ray.next) {
    ray.x = scene.eyeX;
    ray.y = scene.eyeY;
    ray.z = scene.eyeZ;
    ray.weigh(splat(1), splat(1), splat(1));
    ray.width = splat(0);
    ray.order = tile[1];
    ray.mirrored = tile[2];
    ray.fromFloor = false;
    ray.sum.set4(0, splat(0));
    ray.sum.set4(4, splat(0));
    ray.sum.set4(8, splat(0));
  }
}

function listLattice(places: Ints, left: i32, right: i32): i32 {
  let count = 0;
  for (let x = left; x < right; x += 8) {
    for (let row = 0; row < LATTICE_ROWS; row++) places[count++] = placeOf(x, 2 * row);
  }
  return count;
}

export function trace(band: Cover, described: Floats, spheres: Floats, orders: Ints, zoom: f32): void {
  const scene = changetype<Scene>(described);
  const drawn = (band.width + TILE_WIDTH - 1) & -TILE_WIDTH;
  // The last pixels of a row lie between samples too.
  const width = drawn + TILE_WIDTH;
  const casters = changetype<Ints>(band.scratch);
  const lists = casters.from(8);
  const tiles = lists.from(LIST_INTS);
  const places = tileAt(tiles, width);
  const lattice = places.from(SPAN_PACKETS);
  const sums = changetype<Floats>(lattice.from(LATTICE_ROWS * width));
  const queue = changetype<Packet>(sums.from(SUM_FLOATS * SPAN_PACKETS));
  findCasters(casters, scene, spheres, orders);
  surveyTiles(tiles, width, band, queue, scene, spheres, orders, zoom);
  for (let pass = 0; pass < 2; pass++) {
    const isLattice = pass === 0;
    const last = isLattice ? width : drawn;
    if (!isLattice) interpolate(band, lattice, width);
    for (let left = 0, right = 0; left < last; left = right) {
      right = endOfSpan(tiles, left, last);
      const count = isLattice
        ? listLattice(places, left, right)
        : listEdges(places, lattice, width, left, right, band.bottom - band.top);
      const end = launch(queue, sums, places, count, band, scene, zoom);
      const tile = tileAt(tiles, left);
      if (tile[0] === FLOOR) lightOpen(queue, end, true, scene);
      else if (tile[0] === SKY) lightOpen(queue, end, false, scene);
      else {
        leaveEye(queue, end, scene, tile);
        follow(queue, end, lists, scene, spheres, orders, casters);
      }
      if (isLattice) for (let at = 0; at < count; at++) keep(lattice, width, places[at], sums.from(SUM_FLOATS * at));
      else for (let at = 0; at < count; at++) expose(band, places[at], sums.from(SUM_FLOATS * at));
    }
  }
}
