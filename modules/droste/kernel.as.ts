import { Band, blend, Color, Cover, Floats, splat, splatInt, Texture, weights } from "tapline/kernel";
import { drawCopy } from "./copy.as";
import { drawEdge } from "./edge.as";
import { Rectangle, touches } from "./rectangle.as";

export { Rectangle } from "./rectangle.as";

export function outermost(
  band: Cover,
  box: Floats,
  hole: Floats,
  source: Texture,
  shrink: f32,
  fog: Color,
  mist: f32,
): void {
  drawCopy(band, true, changetype<Rectangle>(box), changetype<Rectangle>(hole), source, shrink, fog, mist);
}

export function inner(
  band: Band,
  box: Floats,
  hole: Floats,
  source: Texture,
  shrink: f32,
  fog: Color,
  mist: f32,
): void {
  if (!touches(changetype<Rectangle>(box), 1, band)) return;
  drawCopy(band, false, changetype<Rectangle>(box), changetype<Rectangle>(hole), source, shrink, fog, mist);
}

/** The shadow outside a copy, and the line along its edge, which also hides the edge's steps. */
export function edge(band: Band, box: Floats, border: f32, color: Color, shadow: f32, fog: Color, mist: f32): void {
  const ink = blend(splatInt(color), splatInt(fog), weights(splat(mist * mist)));
  drawEdge(band, changetype<Rectangle>(box), border, ink, shadow * (1 - mist));
}
