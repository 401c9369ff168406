import { abs4, choose, cosTurns, first, length2, max4, min4, splat } from "tapline/kernel";

// Each sprite is the distance to its outline, negative inside. It fills x and y from −1 to 1, with y downwards.

/** The round ones come first. */
export enum Sprite {
  Smiley = 0,
  Crosshairs = 1,
  No = 2,
  Circles = 3,
  Tiles = 4,
  Ghost = 5,
  Warning = 6,
}

function without(shape: v128, hole: v128): v128 {
  return max4(shape, -hole);
}

function ring(radius: v128, middle: f32, halfWidth: f32): v128 {
  return abs4(radius - splat(middle)) - splat(halfWidth);
}

/** A box about the origin, grown by a radius. */
function box(x: v128, y: v128, halfWidth: f32, halfHeight: f32, radius: f32): v128 {
  const beyondX = max4(abs4(x) - splat(halfWidth), splat(0));
  return length2(beyondX, max4(abs4(y) - splat(halfHeight), splat(0))) - splat(radius);
}

function smiley(x: v128, y: v128): v128 {
  const radius = length2(x, y);
  const face = radius - splat(1);
  if (first(y) < 0.05) return without(face, box(abs4(x) - splat(0.33), y + splat(0.3), 0, 0.11, 0.125));
  return without(face, max4(radius - splat(0.68), splat(0.24) - y - x * x * splat(0.25)));
}

function crosshairs(x: v128, y: v128): v128 {
  const radius = length2(x, y);
  const hairs = box(max4(abs4(x), abs4(y)) - splat(0.63), min4(abs4(x), abs4(y)), 0.32, 0, 0.05);
  return min4(min4(ring(radius, 0.72, 0.065), hairs), radius - splat(0.11));
}

function no(x: v128, y: v128): v128 {
  const radius = length2(x, y);
  const bar = max4(abs4(x - y) * splat(<f32>Math.SQRT1_2) - splat(0.115), radius - splat(0.9));
  return min4(ring(radius, 0.88, 0.12), bar);
}

function circles(x: v128, y: v128): v128 {
  const radius = length2(x, y);
  return min4(ring(abs4(radius - splat(0.62)), 0.29, 0.09), ring(radius, 0.62, 0.09));
}

/** Three square eyes and four dots. */
function tiles(x: v128, y: v128): v128 {
  const cellX = abs4(x) - splat(0.54);
  const cellY = abs4(y) - splat(0.54);
  const eye = min4(ring(box(cellX, cellY, 0.22, 0.22, 0), 0.175, 0.065), box(cellX, cellY, 0.08, 0.08, 0.09));
  const dots = box(abs4(cellX) - splat(0.26), abs4(cellY) - splat(0.26), 0.1, 0.1, 0.1);
  return choose((x > splat(0)) & (y > splat(0)), dots, eye);
}

function ghost(x: v128, y: v128): v128 {
  const dome = length2(x, min4(y + splat(0.14), splat(0))) - splat(0.86);
  const hem = (y - splat(0.88) - cosTurns(x * splat(1.75) + splat(0.5)) * splat(0.11)) * splat(0.8);
  const eyes = box(abs4(x - splat(0.08)) - splat(0.3), y + splat(0.3), 0, 0.07, 0.12);
  return without(max4(dome, hem), min4(eyes, box(x - splat(0.08), y - splat(0.2), 0, 0.06, 0.16)));
}

/** A diamond with an exclamation mark. */
function warning(x: v128, y: v128): v128 {
  const diagonal = splat(<f32>Math.SQRT1_2);
  const sign = box((x + y) * diagonal, (x - y) * diagonal, 0.58, 0.58, 0.18);
  return without(sign, min4(box(x, y + splat(0.18), 0, 0.24, 0.11), length2(x, y - splat(0.42)) - splat(0.125)));
}

export function distanceTo(sprite: Sprite, x: v128, y: v128): v128 {
  if (sprite === Sprite.Smiley) return smiley(x, y);
  if (sprite === Sprite.Crosshairs) return crosshairs(x, y);
  if (sprite === Sprite.No) return no(x, y);
  if (sprite === Sprite.Circles) return circles(x, y);
  if (sprite === Sprite.Tiles) return tiles(x, y);
  return sprite === Sprite.Ghost ? ghost(x, y) : warning(x, y);
}
