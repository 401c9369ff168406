import { Band, Floats, Ints } from "tapline/kernel";
import { drawBand } from "./bands.as";
import { noPaint, SHADOW } from "./shading.as";
import { CURVE, GLOW, GLOW_CURVE, LINE, SPARK } from "./shapes.as";

export function line(band: Band, records: Floats, starts: Ints, lists: Ints, shadow: f32): void {
  drawBand(band, LINE, SHADOW, records, starts, lists, shadow, noPaint());
}

export function curve(band: Band, records: Floats, starts: Ints, lists: Ints, shadow: f32): void {
  drawBand(band, CURVE, SHADOW, records, starts, lists, shadow, noPaint());
}

export function glow(band: Band, records: Floats, starts: Ints, lists: Ints, shadow: f32): void {
  drawBand(band, GLOW, SHADOW, records, starts, lists, shadow, noPaint());
}

export function glowCurve(band: Band, records: Floats, starts: Ints, lists: Ints, shadow: f32): void {
  drawBand(band, GLOW_CURVE, SHADOW, records, starts, lists, shadow, noPaint());
}

export function spark(band: Band, records: Floats, starts: Ints, lists: Ints, shadow: f32): void {
  drawBand(band, SPARK, SHADOW, records, starts, lists, shadow, noPaint());
}
