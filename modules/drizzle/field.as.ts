import { Floats } from "tapline/kernel";

export const SIDE = 512;
/** A field has a border of zeros, off which ripples bounce. */
export const STRIDE = SIDE + 16;
export const FIELD_LENGTH = STRIDE * (SIDE + 2);

export function rowOf(field: Floats, y: i32): Floats {
  return field.from((y + 1) * STRIDE + 4);
}
