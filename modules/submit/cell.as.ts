import { Bytes } from "tapline/kernel";

export const SIDE = 60;

@unmanaged
export class Cell {
  owner: u8;
  former: u8;
  /** Steps since it was captured. */
  age: u16;
  /** The cell is captured when this reaches 1. */
  damage: f32;
}

export function cellAt(cells: Bytes, index: i32): Cell {
  return changetype<Cell>(cells + offsetof<Cell>() * index);
}
