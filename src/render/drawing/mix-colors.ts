import { mix } from "../../support/math.ts";
import type { Color } from "../kernel-types.ts";

/** Writes the colour a share of the way from `from` to `to` into `out`, and gives it back. */
export function mixColors(out: [number, number, number], from: Color, to: Color, share: number): Color {
  out[0] = mix(from[0], to[0], share);
  out[1] = mix(from[1], to[1], share);
  out[2] = mix(from[2], to[2], share);
  return out;
}
