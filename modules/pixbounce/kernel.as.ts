import { Band, blend, max4, Paint, ramp, saturate, shade, splat, splatInt, weights } from "tapline/kernel";
import { distanceTo, Sprite } from "./sprites.as";

/** The width of the halo and of the bright rim, in the sprite's radii. */
const HALO: f32 = 0.14;
const RIM: f32 = 0.05;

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

function drawSprite(
  band: Band,
  sprite: Sprite,
  centreX: f32,
  centreY: f32,
  radius: f32,
  glow: f32,
  paint: Paint,
): void {
  const one = splat(1);
  const distances = band.scratch;
  const reach = radius * (1 + HALO) + 1;
  const round = sprite < Sprite.Tiles;
  const step = splat(1 / radius);
  const nearEdge = step * splat(0.5);
  for (let y = band.top; y < band.bottom; y++) {
    const dy = <f32>y - centreY;
    if (abs(dy) >= reach) continue;
    const halfSpan = round ? sqrt<f32>(reach * reach - dy * dy) : reach;
    const from = max(<i32>(centreX - halfSpan), 0) & ~3;
    const to = min(<i32>(centreX + halfSpan) + 1, band.width);
    const down = splat(dy) * step;
    for (let x = from; x < to; x += 4) distances.set4(x, distanceTo(sprite, (ramp(x) - splat(centreX)) * step, down));
    const out = band.row(y);
    const ink = paint.row(y);
    // Lit from above: the top is paler and the bottom deeper, and the edges catch the light.
    const pale = saturate(-down) * splat(0.35);
    const deep = saturate(down) * splat(0.3);
    const paleWeight = weights(pale);
    const deepWeight = weights(one - deep);
    for (let x = from; x < to; x += 4) {
      const distance = distances.get4(x);
      if (!v128.any_true(distance > splat(-RIM))) {
        out.set4(x, dy < 0 ? blend(ink.get4(x), splatInt(-1), paleWeight) : shade(ink.get4(x), deepWeight));
      } else if (v128.any_true(distance < nearEdge)) {
        out.set4(x, edgePixels(out.get4(x), ink.get4(x), distance, radius, glow, pale, deep));
      } else if (v128.any_true(distance < splat(HALO))) {
        out.set4(x, blend(out.get4(x), ink.get4(x), weights(haloAt(distance, glow))));
      }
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
