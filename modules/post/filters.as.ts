import { Cover, choose, Ints, splatInt, Texture } from "tapline/kernel";

/**
 * Replaces one channel of a band by that of the source magnified about its centre, by reading at `scale` below 1.
 * A `fresh` band takes the other channels from the source.
 * Four pixels at a time share one shift, which spares a gather.
 */
export function magnifyChannel(band: Cover, source: Texture, channel: i32, scale: f32, fresh: bool): void {
  const width = band.width;
  const columns = changetype<Ints>(band.scratch);
  for (let x = 0; x < width; x += 4) {
    const shifted = <f32>x + (<f32>x + 2 - <f32>width / 2) * (scale - 1);
    const fixed = max(0, min(<i32>(shifted * 256), max(x, width - 4) << 8));
    columns[x >> 1] = fixed >> 8;
    columns[(x >> 1) + 1] = (fixed & 255) * 0x10001;
  }
  const mask = splatInt(255 << (8 * channel));
  for (let y = band.top; y < band.bottom; y++) {
    const middle = <f32>(band.height - 1) / 2;
    const fixed = <i32>((middle + (<f32>y - middle) * scale) * 256);
    const upper = source.row(fixed >> 8);
    const lower = source.row((fixed >> 8) + 1);
    const down = i16x8.splat(<i16>(fixed & 255));
    const out = band.row(y);
    const rest = fresh ? source.row(y) : out;
    for (let x = 0; x < width; x += 4) {
      const column = columns[x >> 1];
      const across = columns.splat((x >> 1) + 1);
      const top = mixLevels(levelsOf(upper, column, channel), levelsOf(upper, column + 1, channel), across);
      const bottom = mixLevels(levelsOf(lower, column, channel), levelsOf(lower, column + 1, channel), across);
      const levels = mixLevels(top, bottom, down);
      out.set4(x, choose(mask, channel & 1 ? i16x8.shl(levels, 8) : levels, rest.get4(x)));
    }
  }
}

function levelsOf(row: Ints, x: i32, channel: i32): v128 {
  return channel & 1 ? i16x8.shr_u(row.get4(x), 8) : row.get4(x) & i16x8.splat(255);
}

function mixLevels(a: v128, b: v128, weight: v128): v128 {
  return i16x8.shr_u(i16x8.add(i16x8.shl(a, 8), i16x8.mul(i16x8.sub(b, a), weight)), 8);
}
