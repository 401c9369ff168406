import { Band, BLACK, blend, max4, Paint, ramp, saturate, shade, splat, splatInt, weights } from "tapline/kernel";
import { distanceTo, Sprite } from "./sprites.as";

/** The width of the halo, in the sprite's radii. */
const HALO: f32 = 0.14;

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
    for (let x = from; x < to; x += 4) {
      const distance = distances.get4(x);
      const near = saturate(one - distance * splat(1 / HALO));
      const cover = max4(splat(0.5) - distance * splat(radius), near * near * near * splat(glow));
      let pixels = ink.get4(x);
      if (v128.any_true(distance < splat(0))) {
        const rim = saturate(one + distance * splat(16));
        const edge = rim * rim;
        const inside = saturate(splat(0.5) - distance * splat(radius));
        pixels = ~shade(~pixels, weights(one - inside * (pale + edge * splat(0.55)))) | splatInt(BLACK);
        pixels = shade(pixels, weights(one - inside * deep * (one - edge)));
      }
      out.set4(x, blend(out.get4(x), pixels, weights(cover)));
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
