import { Band, Floats, Ints, Paint } from "tapline/kernel";
import { drawBand } from "./bands.as";
import { TEXTURED } from "./shading.as";
import { CURVE, GLOW, GLOW_CURVE, LINE, SPARK } from "./shapes.as";

export function line(band: Band, records: Floats, starts: Ints, lists: Ints, paint: Paint): void {
  drawBand(band, LINE, TEXTURED, records, starts, lists, 0, paint);
}

export function curve(band: Band, records: Floats, starts: Ints, lists: Ints, paint: Paint): void {
  drawBand(band, CURVE, TEXTURED, records, starts, lists, 0, paint);
}

export function glow(band: Band, records: Floats, starts: Ints, lists: Ints, paint: Paint): void {
  drawBand(band, GLOW, TEXTURED, records, starts, lists, 0, paint);
}

export function glowCurve(band: Band, records: Floats, starts: Ints, lists: Ints, paint: Paint): void {
  drawBand(band, GLOW_CURVE, TEXTURED, records, starts, lists, 0, paint);
}

export function spark(band: Band, records: Floats, starts: Ints, lists: Ints, paint: Paint): void {
  drawBand(band, SPARK, TEXTURED, records, starts, lists, 0, paint);
}
