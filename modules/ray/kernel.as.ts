import { BAND_ROWS, Cover, dither, Floats, first, Ints, splat } from "tapline/kernel";
import { aim, expose } from "./camera.as";
import { casting, inView, landsInTheOpen } from "./culling.as";
import { follow, LIST_INTS } from "./follow.as";
import { firstOf, Order, Packet, RADIUS, Scene, SPHERES, X, Y, Z } from "./layout.as";
import { drawOpen, LONGEST_SPAN } from "./open.as";

export { METAL, RADIUS, RED, Scene, SPHERES, X, Y, Z } from "./layout.as";

const TILE_WIDTH = 16;
const TILE_HEIGHT = BAND_ROWS;
/** An edge that is more pixels than this from a tile's middle changes none of the tile's pixels. */
const TILE_REACH: f32 = 10;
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
  band: Cover,
  probe: Packet,
  scene: Scene,
  spheres: Floats,
  orders: Ints,
  zoom: f32,
): void {
  const pixel = band.pixel;
  const angle = (TILE_REACH * pixel) / zoom;
  const middleY = band.viewY(band.top) + <f32>(TILE_HEIGHT - 1) * 0.5 * pixel;
  for (let left = 0; left < band.width; left += TILE_WIDTH) {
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

/** Queues a tile's rays from the eye, and gives the end of the queue. */
function launch(
  queue: Packet,
  sums: Floats,
  band: Cover,
  columns: Floats,
  scene: Scene,
  zoom: f32,
  direct: Order,
  mirrored: Order,
): Packet {
  const pixel = band.pixel;
  let ray = queue;
  let sum = sums;
  for (let y = band.top; y < band.bottom; y++) {
    const viewY = band.viewY(y);
    for (let x = 0; x < TILE_WIDTH; x += 4) {
      aim(ray, scene, columns.get4(x), viewY, zoom, pixel);
      ray.x = scene.eyeX;
      ray.y = scene.eyeY;
      ray.z = scene.eyeZ;
      ray.weigh(splat(1), splat(1), splat(1));
      ray.width = splat(0);
      ray.order = direct;
      ray.mirrored = mirrored;
      ray.fromFloor = false;
      ray.sum = sum;
      sum.set4(0, splat(0));
      sum.set4(4, splat(0));
      sum.set4(8, splat(0));
      ray = ray.next;
      sum = sum.from(SUM_FLOATS);
    }
  }
  return ray;
}

function exposeTile(band: Cover, left: i32, sums: Floats): void {
  let sum = sums;
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y).from(left);
    const noise = dither(y);
    for (let x = 0; x < TILE_WIDTH; x += 4) {
      out.set4(x, expose(sum.get4(0), sum.get4(4), sum.get4(8), noise));
      sum = sum.from(SUM_FLOATS);
    }
  }
}

export function trace(band: Cover, described: Floats, spheres: Floats, orders: Ints, zoom: f32): void {
  const scene = changetype<Scene>(described);
  const width = (band.width + TILE_WIDTH - 1) & -TILE_WIDTH;
  const casters = changetype<Ints>(band.scratch);
  const lists = casters.from(8);
  const tiles = lists.from(LIST_INTS);
  const columns = changetype<Floats>(tileAt(tiles, width));
  const sums = columns.from(width);
  const queue = changetype<Packet>(sums.from((SUM_FLOATS * TILE_WIDTH * TILE_HEIGHT) / 4));
  for (let x = 0; x < width; x += 4) columns.set4(x, band.viewX(x));
  findCasters(casters, scene, spheres, orders);
  surveyTiles(tiles, band, queue, scene, spheres, orders, zoom);
  for (let left = 0; left < width; ) {
    const tile = tileAt(tiles, left);
    const sight = tile[0];
    let right = left + TILE_WIDTH;
    if (sight === MIXED) {
      const end = launch(queue, sums, band, columns.from(left), scene, zoom, tile[1], tile[2]);
      follow(queue, end, lists, scene, spheres, orders, casters);
      exposeTile(band, left, sums);
    } else {
      while (right < min(width, left + LONGEST_SPAN) && tileAt(tiles, right)[0] === sight) right += TILE_WIDTH;
      if (sight === FLOOR) drawOpen(band, left, right, true, queue, columns, scene, zoom);
      else drawOpen(band, left, right, false, queue, columns, scene, zoom);
    }
    left = right;
  }
}
