import { Bytes } from "tapline/kernel";

export const SIDE = 60;

@unmanaged
export class Cell {
  owner: u8;
  former: u8;
  /** Steps since it was captured. */
  age: u16;
  /** It falls at 1. */
  damage: f32;
}

export function cellAt(cells: Bytes, index: i32): Cell {
  return changetype<Cell>(cells + 8 * index);
}
