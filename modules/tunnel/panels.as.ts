import {
  abs4,
  choose,
  exp2,
  floor4,
  fract,
  hash4,
  inks,
  length2,
  max4,
  mix,
  round4,
  saturate,
  sinTurns,
  smooth,
  splat,
  splatInt,
  toInt,
  unit4,
} from "tapline/kernel";

// Seven columns and eight rows of hexagons are square to within a hundredth.
const COLUMNS: f32 = 7;
const ROWS: f32 = 8;
const ROW_HEIGHT: f32 = 0.8660254;

function falloff(distance: v128, width: f32): v128 {
  return exp2(abs4(distance) * splat(-1 / width));
}

/** 1 where a distance is negative, with an edge about a pixel and a half wide. */
function within(distance: v128): v128 {
  return saturate(splat(0.5) - distance * splat(95));
}

/** Stencil pixels at (u, v): bevelled hexagons with lit seams, some of them lamps, and a ring of light to each tile. */
export function panelAt(u: v128, v: v128, seed: u32): v128 {
  const one = splat(1);
  const x = u * splat(COLUMNS);
  const y = v * splat(ROWS / 2);
  const pitch = splat(2 * ROW_HEIGHT);
  const evenX = round4(x);
  const evenY = round4(y);
  const oddX = floor4(x) + splat(0.5);
  const oddY = floor4(y) + splat(0.5);
  const even = length2(x - evenX, (y - evenY) * pitch) < length2(x - oddX, (y - oddY) * pitch);
  const column = choose(even, evenX, oddX);
  const line = choose(even, evenY, oddY);
  const dx = x - column;
  const dy = (y - line) * pitch;
  const slanted = abs4(dx) * splat(0.5) + abs4(dy) * splat(ROW_HEIGHT);
  const inset = splat(0.5) - max4(abs4(dx), slanted);

  const wrappedColumn = column & (column < splat(COLUMNS));
  const wrappedLine = line & (line < splat(ROWS / 2));
  const bits = hash4(i32x4.add(toInt(wrappedColumn * splat(2) + wrappedLine * splat(64)), splatInt(seed)));
  const kind = unit4(bits);
  const tone = unit4(bits << 12);
  const lamp = (kind < splat(0.15)) & one;
  const ringed = (kind > splat(0.8)) & one;

  const plate = within(splat(0.035) - inset);
  const face = within(splat(0.085) - inset);
  // The bevels that face the far end catch its light.
  const bevel = splat(0.5) + choose(slanted > abs4(dx), choose(dy > splat(0), splat(0.45), splat(-0.32)), splat(0));
  const brushed = splat(0.2) + splat(0.36) * tone + dy * splat(0.3) + splat(0.02) * sinTurns(dx * splat(14));
  const metal = plate * mix(bevel, brushed * (one - lamp), face);

  const current = smooth(splat(0.45) + splat(0.6) * sinTurns(u + v) + splat(0.35) * sinTurns(u + u - v));
  const seam = current * (within(inset - splat(0.018)) * splat(0.4) + splat(0.55) * falloff(inset, 0.06));
  const ring = abs4(inset - splat(0.25)) - splat(0.014);
  const outline = ringed * (within(ring) * splat(0.8) + splat(0.35) * falloff(ring, 0.05));
  const lit = lamp * (face * (splat(0.55) + inset * splat(1.1)) + splat(0.3) * plate * (one - face));
  const white =
    current * falloff(inset, 0.008) * splat(0.6) + lamp * smooth(inset * splat(2.6) - splat(0.4)) * splat(0.5);

  const fromRib = abs4(v - splat(0.5)) * splat(ROWS * ROW_HEIGHT);
  const wall = within(splat(0.15) - fromRib);
  const rail = (one - wall) * (splat(0.12) + splat(0.6) * within(splat(0.11) - fromRib));
  const dashes = within((abs4(fract(x) - splat(0.5)) - splat(0.42)) * splat(0.7));
  const tube = within(fromRib - splat(0.045)) * dashes;
  const halo = falloff(fromRib, 0.13) * splat(0.75);
  return inks(
    metal * wall + rail,
    (seam + outline) * wall,
    lit * wall + halo + tube,
    white * wall + tube * (splat(0.85) - fromRib * splat(9)),
  );
}
