import {
  Bytes,
  Cover,
  Floats,
  fastSinTurns,
  length2,
  max4,
  packLevels,
  splat,
  splatInt,
  sqrt4,
  toFloat,
} from "tapline/kernel";
import { CELL_BYTES, FULL, HEIGHT, inkRow, WIDTH } from "./ink.as";
import { shrink } from "./shrink.as";

const LINE = WIDTH + 8;

/** Inks 0 and 1 (or 2 and 3) of four cells, side by side in each lane. */
function lowInks(at: usize): v128 {
  return i32x4.shuffle(v128.load(at), v128.load(at, 16), 0, 2, 4, 6);
}

function highInks(at: usize): v128 {
  return i32x4.shuffle(v128.load(at), v128.load(at, 16), 1, 3, 5, 7);
}

/** All the ink in each cell of a row, tone-mapped to below 1. */
function findDepth(depths: Floats, row: usize, width: i32, exposure: f32): void {
  const ones = i16x8.splat(1);
  for (let x = 0; x < width; x += 4) {
    const at = row + x * CELL_BYTES;
    const total = i32x4.add(i32x4.dot_i16x8_s(lowInks(at), ones), i32x4.dot_i16x8_s(highInks(at), ones));
    const exposed = toFloat(total) * splat(exposure / FULL);
    depths.set4(x, exposed / (exposed + splat(1)));
  }
  depths[-1] = depths[0];
  depths[width] = depths[width - 1];
}

/** Cubing lets the strongest ink set the hue, so mixtures stay vivid instead of turning grey. */
function hueWeight(amounts: v128): v128 {
  const amount = toFloat(amounts);
  return amount * amount * amount;
}

function hue(colors: Floats, channel: i32, a: v128, b: v128, c: v128, d: v128): v128 {
  const inks = colors.from(channel);
  return inks.splat(0) * a + inks.splat(3) * b + (inks.splat(6) * c + inks.splat(9) * d);
}

/** A channel's level: faint ink is deep and saturated, and bright ink burns towards white. */
function shine(tint: v128, glow: v128): v128 {
  const squared = glow * glow;
  const exposed = tint * (tint * glow * splat(0.8) + squared * splat(1.6)) + squared * squared * splat(0.42);
  return (exposed * splat(275)) / sqrt4(exposed * exposed + splat(0.6));
}

/** `colors` holds red, green and blue of the four inks and of the water. The band is at most as large as the ink. */
export function light(band: Cover, whole: Bytes, colors: Floats, exposure: f32, relief: f32, veins: f32): void {
  const width = band.width;
  const shades = band.scratch;
  const depths = shades.from(WIDTH + 4);
  const ink = width === WIDTH && band.height === HEIGHT ? whole : shrink(band, whole, depths.from(16 * LINE));
  const reliefX = splat((relief * <f32>width) / <f32>WIDTH);
  const reliefY = splat((relief * <f32>band.height) / <f32>HEIGHT);
  for (let y = band.top - 1; y <= band.bottom; y++) {
    findDepth(depths.from((y + 1 - band.top) * LINE), inkRow(ink, min(max(y, 0), band.height - 1)), width, exposure);
  }
  for (let y = band.top; y < band.bottom; y++) {
    const line = depths.from((y + 1 - band.top) * LINE);
    for (let x = 0; x < width; x += 4) {
      const depth = line.get4(x);
      const dx = (line.get4(x + 1) - line.get4(x - 1)) * reliefX;
      const dy = (line.get4(x + LINE) - line.get4(x - LINE)) * reliefY;
      const steepness = length2(dx, dy);
      const gentle = splat(1) / (steepness + splat(1));
      // Contours of the depth, which fade where they would crowd closer than the grid can show.
      const contour = fastSinTurns(depth * splat(7)) * gentle * gentle * gentle * splat(0.2 * veins);
      const edges = (steepness * splat(1.3) + (dx + dy) * splat(0.6)) * gentle;
      shades.set4(x, max4(depth * (splat(0.85) + depth * splat(0.9) + contour + edges), splat(0)));
    }
    const out = band.row(y);
    const row = inkRow(ink, y);
    for (let x = 0; x < width; x += 4) {
      const low = lowInks(row + x * CELL_BYTES);
      const high = highInks(row + x * CELL_BYTES);
      const a = hueWeight(low & splatInt(0xffff));
      const b = hueWeight(low >>> 16);
      const c = hueWeight(high & splatInt(0xffff));
      const d = hueWeight(high >>> 16);
      const share = splat(1) / (a + b + (c + d) + splat(1));
      const glow = shades.get4(x);
      const clear = (splat(1) - line.get4(x)) * splat(255);
      out.set4(
        x,
        packLevels(
          shine(hue(colors, 0, a, b, c, d) * share, glow) + colors.splat(12) * clear,
          shine(hue(colors, 1, a, b, c, d) * share, glow) + colors.splat(13) * clear,
          shine(hue(colors, 2, a, b, c, d) * share, glow) + colors.splat(14) * clear,
        ),
      );
    }
  }
}
