import {
  Band,
  blend,
  Ints,
  MAXIMUM_SIDE,
  max4,
  min4,
  Paint,
  ramp,
  saturate,
  shade,
  splat,
  splatInt,
  weights,
} from "tapline/kernel";
import { distanceTo, Sprite } from "./sprites.as";

/** The width of the halo and of the bright rim, in the sprite's radii. */
const HALO: f32 = 0.14;
const RIM: f32 = 0.05;
/** Within a block, the distance is at most this many pixels from that at the middle of its top or its bottom. */
const BLOCK_REACH: f32 = 6.5;
// The blocks that need no distances.
const BODY = 1;
const BEYOND = 2;

function haloAt(distance: v128, glow: f32): v128 {
  const near = saturate(splat(1) - distance * splat(1 / HALO));
  return near * near * (near * splat(glow));
}

function edgePixels(under: v128, ink: v128, distance: v128, radius: f32, glow: f32, pale: v128, deep: v128): v128 {
  const one = splat(1);
  const inside = saturate(splat(0.5) - distance * splat(radius));
  const rim = saturate(one + distance * splat(1 / RIM));
  const paler = blend(ink, splatInt(-1), weights(inside * (pale + rim * rim * splat(0.55))));
  const lit = shade(paler, weights(one - inside * deep * (one - rim * rim)));
  return blend(under, lit, weights(max4(inside, haloAt(distance, glow))));
}

/** Finds which blocks of 8 columns of a band are wholly within the sprite's flat body, and which are beyond its halo. */
function survey(
  kinds: Ints,
  band: Band,
  sprite: Sprite,
  centreX: f32,
  centreY: f32,
  radius: f32,
  from: i32,
  to: i32,
): void {
  const step = splat(1 / radius);
  const top = splat(<f32>band.top - centreY) * step;
  const bottom = splat(<f32>(band.bottom - 1) - centreY) * step;
  const margin = step * splat(BLOCK_REACH);
  for (let block = from; block < to; block += 4) {
    const x = (ramp(block) * splat(8) + splat(3.5 - centreX)) * step;
    const upper = distanceTo(sprite, x, top);
    const lower = distanceTo(sprite, x, bottom);
    const inside = max4(upper, lower) + margin < splat(-RIM);
    const outside = min4(upper, lower) - margin > splat(HALO);
    kinds.set4(block, (splatInt(BODY) & inside) | (splatInt(BEYOND) & outside));
  }
}

/** Draws a row's columns from one up to another; a `solid` span is all body. */
function drawSpan(
  band: Band,
  sprite: Sprite,
  solid: bool,
  y: i32,
  from: i32,
  to: i32,
  centreX: f32,
  dy: f32,
  radius: f32,
  glow: f32,
  paint: Paint,
): void {
  const step = splat(1 / radius);
  const down = splat(dy) * step;
  const out = band.row(y);
  const ink = paint.row(y);
  // Lit from above: the top is paler and the bottom deeper, and the edges catch the light.
  const pale = saturate(-down) * splat(0.35);
  const deep = saturate(down) * splat(0.3);
  const paleWeight = weights(pale);
  const deepWeight = weights(splat(1) - deep);
  if (solid) {
    // A paint with no stride is one colour.
    const flat = bodyPixels(ink.get4(from), dy, paleWeight, deepWeight);
    if (paint.stride === 0) for (let x = from; x < to; x += 4) out.set4(x, flat);
    else for (let x = from; x < to; x += 4) out.set4(x, bodyPixels(ink.get4(x), dy, paleWeight, deepWeight));
    return;
  }
  const distances = band.scratch;
  const nearEdge = step * splat(0.5);
  for (let x = from; x < to; x += 4) distances.set4(x, distanceTo(sprite, (ramp(x) - splat(centreX)) * step, down));
  for (let x = from; x < to; x += 4) {
    const distance = distances.get4(x);
    if (!v128.any_true(distance > splat(-RIM))) {
      out.set4(x, bodyPixels(ink.get4(x), dy, paleWeight, deepWeight));
    } else if (v128.any_true(distance < nearEdge)) {
      out.set4(x, edgePixels(out.get4(x), ink.get4(x), distance, radius, glow, pale, deep));
    } else if (v128.any_true(distance < splat(HALO))) {
      out.set4(x, blend(out.get4(x), ink.get4(x), weights(haloAt(distance, glow))));
    }
  }
}

function bodyPixels(ink: v128, dy: f32, paleWeight: v128, deepWeight: v128): v128 {
  return dy < 0 ? blend(ink, splatInt(-1), paleWeight) : shade(ink, deepWeight);
}

function drawSprite(
  band: Band,
  sprite: Sprite,
  centreX: f32,
  centreY: f32,
  radius: f32,
  glow: f32,
  paint: Paint,
): void {
  const reach = radius * (1 + HALO) + 1;
  if (<f32>band.top > centreY + reach || <f32>band.bottom < centreY - reach) return;
  const kinds = changetype<Ints>(band.scratch.from(MAXIMUM_SIDE + 16));
  const firstBlock = max(<i32>(centreX - reach), 0) >> 3;
  const endBlock = (min(<i32>(centreX + reach) + 1, band.width) + 7) >> 3;
  survey(kinds, band, sprite, centreX, centreY, radius, firstBlock, endBlock);
  for (let block = firstBlock; block < endBlock; ) {
    const start = block;
    const kind = kinds[block];
    while (block < endBlock && kinds[block] === kind) block++;
    for (let y = band.top; kind !== BEYOND && y < band.bottom; y++) {
      drawSpan(band, sprite, kind === BODY, y, start << 3, block << 3, centreX, <f32>y - centreY, radius, glow, paint);
    }
  }
}

export function smiley(band: Band, x: f32, y: f32, radius: f32, glow: f32, paint: Paint): void {
  drawSprite(band, Sprite.Smiley, x, y, radius, glow, paint);
}

export function crosshairs(band: Band, x: f32, y: f32, radius: f32, glow: f32, paint: Paint): void {
  drawSprite(band, Sprite.Crosshairs, x, y, radius, glow, paint);
}

export function no(band: Band, x: f32, y: f32, radius: f32, glow: f32, paint: Paint): void {
  drawSprite(band, Sprite.No, x, y, radius, glow, paint);
}

export function circles(band: Band, x: f32, y: f32, radius: f32, glow: f32, paint: Paint): void {
  drawSprite(band, Sprite.Circles, x, y, radius, glow, paint);
}

export function tiles(band: Band, x: f32, y: f32, radius: f32, glow: f32, paint: Paint): void {
  drawSprite(band, Sprite.Tiles, x, y, radius, glow, paint);
}

export function ghost(band: Band, x: f32, y: f32, radius: f32, glow: f32, paint: Paint): void {
  drawSprite(band, Sprite.Ghost, x, y, radius, glow, paint);
}

export function warning(band: Band, x: f32, y: f32, radius: f32, glow: f32, paint: Paint): void {
  drawSprite(band, Sprite.Warning, x, y, radius, glow, paint);
}
