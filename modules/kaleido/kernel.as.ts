import {
  abs4,
  BATCH,
  Cover,
  cosTurns,
  Floats,
  first,
  Ints,
  length2,
  max4,
  min4,
  mix,
  ramp,
  round4,
  Samples,
  Slice,
  samplesIn,
  sinTurns,
  splat,
  Texture,
  Tile,
  tileAt,
} from "tapline/kernel";
import { scatterGlass } from "./glass.as";

/** Angles are in turns. */
@unmanaged
export class View {
  centerX: f32;
  centerY: f32;
  angle: f32;
  twist: f32;
  wedge: f32;
  /** The height of the whole picture in pixels, of which the band may belong to the upper half. */
  height: f32;
  /** The map from the first wedge to the source. */
  cos: f32;
  sin: f32;
  tipX: f32;
  tipY: f32;
}

// Between mirrors the map is straight, so it is worked out at every fourth pixel, a node. Only where two neighbouring
// nodes were mirrored differently are the pixels between them worked out one by one.
const LENGTH = BATCH + 8;
const X = 0;
const Y = LENGTH;
/** Bits that tell which mirrors a point met. */
const PATH = 2 * LENGTH;
const POINTS_FLOATS = 3 * LENGTH;
const MOST_MIRRORS = 7;

export function glass(rows: Slice, stencil: Texture, seed: u32): void {
  scatterGlass(rows, stencil, seed);
}

/** The cosine and sine of the view's angle, then of each mirror. Gives the number of mirrors. */
function placeMirrors(view: View, angles: Floats): i32 {
  let count = 0;
  let turns = view.angle;
  // Each mirror halves the angle that is left, as a sheet of paper is folded into a fan.
  for (let next = view.wedge; ; next *= 2) {
    angles[2 * count] = first(cosTurns(splat(turns)));
    angles[2 * count + 1] = first(sinTurns(splat(turns)));
    if (next >= 0.4999 || count === MOST_MIRRORS) break;
    turns = next;
    count++;
  }
  return count;
}

/** Turns points of a row, given by their x from the centre, and folds them into the upper half-plane. */
function turn(view: View, angles: Floats, dy: v128, points: Floats, count: i32): void {
  const twisted = view.twist !== 0;
  let cos = angles.splat(0);
  let sin = angles.splat(1);
  for (let at = 0; at < count; at += 4) {
    const dx = points.get4(X + at);
    if (twisted) {
      const turns = splat(view.angle) + length2(dx, dy) * splat(view.twist);
      cos = cosTurns(turns);
      sin = sinTurns(turns);
    }
    const y = dx * sin + dy * cos;
    points.set4(X + at, dx * cos - dy * sin);
    points.set4(Y + at, abs4(y));
    points.set4(PATH + at, y >>> 31);
  }
}

/** Mirrors whatever lies beyond a line through the centre. */
function reflect(cos: v128, sin: v128, points: Floats, count: i32): void {
  for (let at = 0; at < count; at += 4) {
    const x = points.get4(X + at);
    const y = points.get4(Y + at);
    const beyond = y * cos - x * sin;
    const twice = beyond + abs4(beyond);
    points.set4(X + at, x + twice * sin);
    points.set4(Y + at, y - twice * cos);
    points.set4(PATH + at, (points.get4(PATH + at) << 1) | (beyond >>> 31));
  }
}

/** Bounces one coordinate between a picture's first and last pixels. */
function bounce(points: Floats, axis: i32, count: i32, size: i32): void {
  const last = splat(<f32>(size - 1));
  const period = last + last;
  const laps = splat(1) / max4(period, splat(1));
  for (let at = 0; at < count; at += 4) {
    const position = points.get4(axis + at);
    const signed = position - round4(position * laps) * period;
    points.set4(axis + at, min4(abs4(signed), last));
    points.set4(PATH + at, (points.get4(PATH + at) << 1) | (signed >>> 31));
  }
}

/** Takes points of a row to their places in the source. */
function fold(
  view: View,
  angles: Floats,
  mirrors: i32,
  dy: v128,
  points: Floats,
  count: i32,
  tiled: bool,
  source: Texture,
): void {
  turn(view, angles, dy, points, count);
  for (let at = 2 * mirrors; at > 0; at -= 2) reflect(angles.splat(at), angles.splat(at + 1), points, count);
  const cos = splat(view.cos);
  const sin = splat(view.sin);
  const tipX = splat(view.tipX);
  const tipY = splat(view.tipY);
  for (let at = 0; at < count; at += 4) {
    const x = points.get4(X + at);
    const y = points.get4(Y + at);
    points.set4(X + at, x * cos - y * sin + tipX);
    points.set4(Y + at, x * sin + y * cos + tipY);
  }
  if (tiled) return;
  bounce(points, X, count, source.width);
  bounce(points, Y, count, source.height);
}

function aim(samples: Samples, index: i32, tiled: bool, source: Texture, x: v128, y: v128): void {
  if (tiled) changetype<Tile>(source).aim(samples, index, x, y);
  else samples.aim(index, source.pixels, source.stride, x, y);
}

function between(values: Floats): v128 {
  return mix(values.splat(0), values.splat(1), f32x4(0, 0.25, 0.5, 0.75));
}

/** A `tiled` source is a Tile. */
function drawMirrored(band: Cover, view: View, tiled: bool, source: Texture): void {
  const samples = samplesIn(band.scratch);
  const nodes = samples.rest;
  const paths = changetype<Ints>(nodes.from(PATH));
  const singles = nodes.from(POINTS_FLOATS);
  const creases = changetype<Ints>(singles.from(POINTS_FLOATS));
  const angles = singles.from(POINTS_FLOATS + LENGTH);
  const mirrors = placeMirrors(view, angles);
  const pixel = splat(2 / view.height);
  for (let left = 0; left < band.width; left += BATCH) {
    const count = (min(BATCH, band.width - left) + 3) >> 2;
    const start = splat((1 - <f32>band.width) / view.height + <f32>left * first(pixel) - view.centerX);
    for (let y = band.top; y < band.bottom; y++) {
      const dy = splat(1 / view.height - 1 + <f32>y * first(pixel) - view.centerY);
      for (let node = 0; node <= count; node += 4) nodes.set4(X + node, start + ramp(node) * pixel * splat(4));
      fold(view, angles, mirrors, dy, nodes, count + 1, tiled, source);
      let creaseCount = 0;
      for (let node = 0; node < count; node++) {
        aim(samples, node << 2, tiled, source, between(nodes.from(X + node)), between(nodes.from(Y + node)));
        if (paths[node] === paths[node + 1]) continue;
        singles.set4(X + (creaseCount << 2), start + ramp(node << 2) * pixel);
        creases[creaseCount++] = node << 2;
      }
      if (creaseCount > 0) fold(view, angles, mirrors, dy, singles, creaseCount << 2, tiled, source);
      for (let crease = 0; crease < creaseCount; crease++) {
        const points = singles.from(crease << 2);
        aim(samples, creases[crease], tiled, source, points.get4(X), points.get4(Y));
      }
      samples.fetch(count << 2, source.stride, band.row(y).from(left));
    }
  }
}

export function mirrorPicture(band: Cover, view: Floats, source: Texture): void {
  drawMirrored(band, changetype<View>(view), false, source);
}

export function mirrorGlass(band: Cover, view: Floats, levels: Ints, level: i32): void {
  drawMirrored(band, changetype<View>(view), true, changetype<Texture>(tileAt(levels, level)));
}
