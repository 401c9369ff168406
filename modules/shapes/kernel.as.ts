// A shape is a gauge: a function of the plane that is 0 at its centre and 1 on its outline. The gauge's change from
// one pixel to the next gives the distance to the outline, for a smooth edge, and a slope to light.
import {
  abs4,
  angleTurns,
  Band,
  blend,
  Color,
  cosTurns,
  Floats,
  fract,
  length2,
  min4,
  Paint,
  ramp,
  round4,
  shade,
  sinTurns,
  splat,
  splatInt,
  sqrt4,
  weights,
} from "tapline/kernel";

const CIRCLE = 0;
const STAR = 1;
const PINWHEEL = 2;
/** The side of the squares of pixels that are skipped whole where they lie outside. */
const BLOCK = 8;

/** Angles are in turns, and lengths in view units. */
@unmanaged
export class Shape {
  x: f32;
  y: f32;
  radius: f32;
  angle: f32;
  points: f32;
  /** How steeply a star's sides close in from a tip. */
  taper: f32;
  pinches: f32;
  pinchDepth: f32;
  pinchAngle: f32;
  gloss: f32;
  /** The most that the gauge changes over one radius. */
  steepest: f32;
}

/** A star's gauge at a distance of 1: its sides are straight. */
function starGauge(turns: v128, points: f32, taper: f32): v128 {
  const sectors = turns * splat(points);
  const fromTip = abs4(sectors - round4(sectors)) * splat(1 / points);
  return cosTurns(fromTip) + sinTurns(fromTip) * splat(taper);
}

/** A pinwheel's gauge at a distance of 1. Each blade sweeps back, with a long side and a short one. */
function pinwheelGauge(turns: v128, distance: v128, points: f32): v128 {
  const along = fract(turns * splat(points) + distance * splat(0.8));
  const fromTip = min4(along * splat(1 / <f32>0.7), (splat(1) - along) * splat(1 / <f32>0.3));
  return splat(1) + fromTip * (splat(0.5) + fromTip * splat(1.7));
}

/** Fills the items from `left` up to `right` of a row of gauges, and of distances from the centre in radii. */
function measure(
  gauges: Floats,
  distances: Floats,
  left: i32,
  right: i32,
  viewX: f32,
  viewY: f32,
  spacing: f32,
  shape: Shape,
  type: i32,
): void {
  const dy = splat((viewY - shape.y) / shape.radius);
  const firstX = splat((viewX - shape.x) / shape.radius);
  const step = splat(spacing / shape.radius);
  for (let x = left; x < right; x += 4) {
    const dx = firstX + ramp(x) * step;
    distances.set4(x, length2(dx, dy));
    gauges.set4(x, angleTurns(dx, -dy));
  }
  const pinches = splat(shape.pinches);
  const pinchAngle = splat(shape.pinchAngle);
  const depth = splat(shape.pinchDepth / 2);
  const pinched = shape.pinchDepth > 0 ? right : left;
  for (let x = left; x < pinched; x += 4) {
    const swell = splat(1) - depth + depth * sinTurns((gauges.get4(x) - pinchAngle) * pinches);
    distances.set4(x, distances.get4(x) / swell);
  }
  const angle = splat(shape.angle);
  const points = shape.points;
  const taper = shape.taper;
  for (let x = left; x < right; x += 4) {
    const turns = gauges.get4(x) - angle;
    const distance = distances.get4(x);
    if (type === CIRCLE) gauges.set4(x, distance);
    else
      gauges.set4(
        x,
        distance * (type === STAR ? starGauge(turns, points, taper) : pinwheelGauge(turns, distance, points)),
      );
  }
}

/** Draws the band's columns from `left` up to `right`. */
function drawSpan(band: Band, left: i32, right: i32, type: i32, shape: Shape, paint: Paint, accent: Color): void {
  const stride = (band.width + 31) & ~15;
  const distances = band.scratch.from(stride);
  let above = distances.from(stride);
  let gauges = above.from(stride);
  const covers = gauges.from(stride);
  const dimmings = covers.from(stride);
  const gloss = splat(shape.gloss);
  // A paint with no stride is one colour. A texture is not tinted.
  const tint = splatInt(paint.stride === 0 ? -1 : 0);
  for (let y = band.top - 1; y < band.bottom; y++) {
    const spare = above;
    above = gauges;
    gauges = spare;
    measure(gauges, distances, left, right + 1, band.firstX, band.viewY(y), band.pixel, shape, type);
    if (y < band.top) continue;
    for (let x = left; x < right; x += 4) {
      const gauge = gauges.get4(x);
      const slopeX = gauges.get4(x + 1) - gauge;
      const slopeY = gauge - above.get4(x);
      const inverse = splat(1) / sqrt4(slopeX * slopeX + slopeY * slopeY + splat(1e-14));
      const averted = (slopeX * splat(0.3) + slopeY * splat(0.4)) * inverse + splat(0.4);
      covers.set4(x, (splat(1) - gauge) * inverse + splat(0.5));
      dimmings.set4(x, averted * (gloss * (type === CIRCLE ? gauge * gauge : min4(gauge * splat(4), splat(1)))));
    }
    const out = band.row(y);
    const ink = paint.row(y);
    for (let x = left; x < right; x += 4) {
      const cover = covers.get4(x);
      if (!v128.any_true(cover > splat(0))) continue;
      const dimming = dimmings.get4(x);
      // Shadows lean to the accent, since a darkened yellow looks dirty.
      const color = blend(ink.get4(x), splatInt(accent), weights(distances.get4(x) + dimming) & tint);
      const lit = shade(color, weights(splat(1) - dimming));
      if (i32x4.all_true(cover >= splat(1))) out.set4(x, lit);
      else out.set4(x, blend(out.get4(x), lit, weights(cover)));
    }
  }
}

function drawShape(band: Band, type: i32, shape: Shape, paint: Paint, accent: Color): void {
  const blocks = (band.width + BLOCK - 1) / BLOCK;
  const gauges = band.scratch;
  const distances = gauges.from(blocks + 4);
  const pixel = band.pixel;
  const toMiddle = <f32>(BLOCK - 1) * 0.5 * pixel;
  const viewY = band.viewY(band.top) + toMiddle;
  measure(gauges, distances, 0, blocks, band.firstX + toMiddle, viewY, <f32>BLOCK * pixel, shape, type);
  const outside: f32 = 1 + (shape.steepest * 0.75 * <f32>BLOCK * pixel) / shape.radius;
  for (let block = 0; block < blocks; block++) {
    const start = block;
    while (block < blocks && gauges[block] < outside) block++;
    if (block > start) drawSpan(band, BLOCK * start, BLOCK * block, type, shape, paint, accent);
  }
}

export function circle(band: Band, shape: Floats, paint: Paint, accent: Color): void {
  drawShape(band, CIRCLE, changetype<Shape>(shape), paint, accent);
}

export function star(band: Band, shape: Floats, paint: Paint, accent: Color): void {
  drawShape(band, STAR, changetype<Shape>(shape), paint, accent);
}

export function pinwheel(band: Band, shape: Floats, paint: Paint, accent: Color): void {
  drawShape(band, PINWHEEL, changetype<Shape>(shape), paint, accent);
}
