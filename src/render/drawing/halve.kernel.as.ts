import { Cover, Texture } from "tapline/kernel";
import { halveRows } from "./quarter.as";

export function halve(band: Cover, source: Texture): void {
  for (let y = band.top; y < band.bottom; y++) {
    halveRows(band.row(y), source.row(2 * y), source.row(min(2 * y + 1, source.height - 1)), source.width);
  }
}
