import { clamp4, floor4, ramp, Slice, splat } from "tapline/kernel";
import { TILE_HEIGHT, TILE_WIDTH } from "./block.as";
import { CLEAR } from "./mapping.as";
import { Mover } from "./mover.as";
import { inPattern } from "./patch.as";

/** The source's rows are shared out in so many strips. */
export const STRIPS = 64;

/**
 * Draws the tiles of the target whose middles show a strip of the source. A thread then reads the rows that it drew
 * itself, and reads along them, whatever the angle.
 */
export function drawStrip(strip: Slice, mover: Mover): void {
  const map = mover.map;
  const width = mover.target.width;
  const height = mover.target.height;
  const edges = <i32>map.edges;
  const side = <f32>mover.fine.height / map.fineV;
  const along = map.acrossV * <f32>width;
  const below = map.downV * <f32>height;
  const least = map.firstV + min<f32>(along, 0) + min<f32>(below, 0);
  const most = least + abs(along) + abs(below);
  const isOneCopy = edges === CLEAR || (least >= 0 && most <= side);
  const from = isOneCopy ? max<f32>(least, 0) : 0;
  const stripsARow = <f32>STRIPS / max<f32>((isOneCopy ? min(most, side) : side) - from, 1);
  const own = splat(<f32>strip.index);
  for (let top = 0; top < height; top += TILE_HEIGHT) {
    const firstV = map.firstV + map.acrossV * <f32>(TILE_WIDTH / 2) + map.downV * <f32>(top + TILE_HEIGHT / 2);
    for (let column = 0; column * TILE_WIDTH < width; column += 4) {
      const vs = inPattern(splat(firstV) + ramp(column) * splat(map.acrossV * <f32>TILE_WIDTH), side, edges);
      const strips = clamp4(floor4((vs - splat(from)) * splat(stripsARow)), splat(0), splat(<f32>(STRIPS - 1)));
      for (let tiles = i32x4.bitmask(f32x4.eq(strips, own)); tiles !== 0; tiles &= tiles - 1) {
        const left = (column + ctz(tiles)) * TILE_WIDTH;
        if (left < width) mover.draw(left, top, TILE_WIDTH, TILE_HEIGHT);
      }
    }
  }
}
