import { Band, Floats, Ints } from "tapline/kernel";
import { markCells } from "../../builtin/cells.as";
import { drawBand } from "./bands.as";
import { noPaint, OWN_COLOR } from "./shading.as";
import { CURVE, GLOW, GLOW_CURVE, LINE, SPARK } from "./shapes.as";

export function line(band: Band, records: Floats, starts: Ints, lists: Ints, marks: Ints): void {
  markCells(marks, band, drawBand(band, LINE, OWN_COLOR, records, starts, lists, 0, noPaint()));
}

export function curve(band: Band, records: Floats, starts: Ints, lists: Ints, marks: Ints): void {
  markCells(marks, band, drawBand(band, CURVE, OWN_COLOR, records, starts, lists, 0, noPaint()));
}

export function glow(band: Band, records: Floats, starts: Ints, lists: Ints, marks: Ints): void {
  markCells(marks, band, drawBand(band, GLOW, OWN_COLOR, records, starts, lists, 0, noPaint()));
}

export function glowCurve(band: Band, records: Floats, starts: Ints, lists: Ints, marks: Ints): void {
  markCells(marks, band, drawBand(band, GLOW_CURVE, OWN_COLOR, records, starts, lists, 0, noPaint()));
}

export function spark(band: Band, records: Floats, starts: Ints, lists: Ints, marks: Ints): void {
  markCells(marks, band, drawBand(band, SPARK, OWN_COLOR, records, starts, lists, 0, noPaint()));
}
