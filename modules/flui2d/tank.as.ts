// What the flow and the ink agree on. The tank is twice as wide as high: x runs from 0 to 2 and y from 0 to 1.
import { Floats, max4, splat } from "tapline/kernel";

/** Cells along each side of the flow, so a cell is twice as wide as high. Speeds are in cell heights a step. */
export const SIDE = 128;
/** Each of the flow's fields has a border of one cell. */
export const STRIDE = SIDE + 8;
export const FIELD_LENGTH = STRIDE * (SIDE + 2);

/** The flow is three fields: u, v and the pressure. */
export const FLOW_LENGTH = 3 * FIELD_LENGTH;

/** A jet that pushes the water and pours one ink into it. */
@unmanaged
export class Emitter {
  x: f32;
  y: f32;
  pushX: f32;
  pushY: f32;
  /** The number of its ink, from 0 to 3. */
  ink: f32;
}

export function emitterAt(emitters: Floats, index: i32): Emitter {
  return changetype<Emitter>(changetype<usize>(emitters) + index * offsetof<Emitter>());
}

export function rowOf(field: Floats, y: i32): Floats {
  return field.from((y + 1) * STRIDE + 4);
}

/** 1 at the centre, easing to 0 at a distance of 1. */
export function bump(dx: v128, dy: v128): v128 {
  const inside = max4(splat(1) - dx * dx - dy * dy, splat(0));
  return inside * inside;
}

/** The cell that a place falls in, kept from 0 to `cells`. */
export function cellAt(place: f32, cellsPerUnit: i32, cells: i32): i32 {
  return min(max(<i32>(place * <f32>cellsPerUnit), 0), cells);
}
