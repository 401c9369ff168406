import { first, Slice, splat } from "tapline/kernel";
import { TILE_HEIGHT, TILE_WIDTH } from "./block.as";
import { CLEAR } from "./mapping.as";
import { Mover } from "./mover.as";
import { inPattern } from "./patch.as";

/** The source's rows are shared out in so many strips. */
export const STRIPS = 32;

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
  for (let top = 0; top < height; top += TILE_HEIGHT) {
    for (let left = 0; left < width; left += TILE_WIDTH) {
      const v = map.firstV + map.acrossV * <f32>(left + TILE_WIDTH / 2) + map.downV * <f32>(top + TILE_HEIGHT / 2);
      const index = <i32>((first(inPattern(splat(v), side, edges)) - from) * stripsARow);
      if (min(max(index, 0), STRIPS - 1) === strip.index) mover.draw(left, top, TILE_WIDTH, TILE_HEIGHT);
    }
  }
}
