import { Bytes, Floats, hash, Ints, Slice } from "tapline/kernel";
import { Cell, cellAt, SIDE } from "./cell.as";

export { Cell, SIDE } from "./cell.as";

export const PLAYERS = 8;
/** The cells that each player would have if all had the same. */
const FAIR_SHARE: f32 = 450;

/** Sixteen random bits as a number from 0 up to `count`. */
function pick(bits: u32, count: i32): i32 {
  return (<i32>(bits & 0xffff) * count) >> 16;
}

function inside(place: i32): i32 {
  return min(max(place, 0), SIDE - 1);
}

function capture(cell: Cell, player: i32): void {
  cell.former = cell.owner;
  cell.owner = <u8>player;
  cell.age = 0;
  cell.damage = 0;
}

/** Shares the grid out in provinces of 6 by 6 cells. */
export function deal(_: Slice, cells: Bytes, seed: u32): void {
  for (let index = 0; index < SIDE * SIDE; index++) {
    const province = (index % SIDE) / 6 + (index / (6 * SIDE)) * SIDE;
    capture(cellAt(cells, index), pick(hash(seed + province), PLAYERS));
  }
}

/** What each player does to each other: it harms the three before it, and more the less land it has. */
function planBlows(blows: Floats, land: Ints, blow: f32): void {
  for (let attacker = 0; attacker < PLAYERS; attacker++) {
    const underdogBonus: f32 = (2 * FAIR_SHARE) / (<f32>land[attacker] + FAIR_SHARE);
    for (let defender = 0; defender < PLAYERS; defender++) {
      const lead = (attacker - defender) & (PLAYERS - 1);
      blows[PLAYERS * attacker + defender] = lead >= 1 && lead <= 3 ? blow * underdogBonus * underdogBonus : 0;
    }
  }
}

/** In each move a cell attacks one of its eight neighbours. */
export function fight(slice: Slice, cells: Bytes, moves: i32, blow: f32, seed: u32): void {
  const land = changetype<Ints>(slice.scratch);
  const blows = slice.scratch.from(PLAYERS);
  for (let player = 0; player < PLAYERS; player++) land[player] = 0;
  for (let index = 0; index < SIDE * SIDE; index++) {
    const cell = cellAt(cells, index);
    cell.age = <u16>min(<i32>cell.age + 1, 0xffff);
    land[cell.owner] = land[cell.owner] + 1;
  }
  planBlows(blows, land, blow);
  for (let move = 0; move < moves; move++) {
    const bits = hash(seed + move);
    const x = pick(bits, SIDE);
    const y = pick(bits >>> 16, SIDE);
    // Each of the two constants lists the eight neighbours' offsets along one axis, plus 1, in two bits each.
    const neighbour = 2 * (bits & 7);
    const target = inside(y + ((0xa940 >> neighbour) & 3) - 1) * SIDE + inside(x + ((0x9224 >> neighbour) & 3) - 1);
    const attacker = <i32>cellAt(cells, y * SIDE + x).owner;
    const defender = cellAt(cells, target);
    defender.damage += blows[PLAYERS * attacker + <i32>defender.owner];
    if (defender.damage >= 1) capture(defender, attacker);
  }
  // A rare revolt brings back a colour that has died out.
  const revolt = hash(~seed);
  if (pick(hash(revolt), 30) === 0) capture(cellAt(cells, pick(revolt, SIDE * SIDE)), pick(revolt >>> 16, PLAYERS));
}
