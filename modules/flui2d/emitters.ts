import { cosTurns, sinTurns } from "tapline";
import { Emitter } from "./flow.kernel.gen.ts";

const INKS = 4;
const COLUMNS = 4;
const ROWS = 3;

export const EMITTERS_LENGTH = Emitter.WORDS * COLUMNS * ROWS;

function place(emitters: Float32Array, index: number, x: number, y: number, heading: number, force: number): void {
  const at = Emitter.WORDS * index;
  emitters[at + Emitter.x] = x;
  emitters[at + Emitter.y] = y;
  emitters[at + Emitter.pushX] = force * cosTurns(heading);
  emitters[at + Emitter.pushY] = force * sinTurns(heading);
  emitters[at + Emitter.ink] = (index + Math.floor(index / COLUMNS)) % INKS;
}

/** One emitter for each ink, chasing the others along a figure of eight with their jets wagging. Gives their number. */
export function figureEight(emitters: Float32Array, laps: number, force: number): number {
  for (let index = 0; index < INKS; index++) {
    const turns = laps + index * 0.23;
    const heading = 0.5 + turns + 0.2 * sinTurns(4.3 * laps + 0.4 * index);
    place(emitters, index, 1 + 0.74 * sinTurns(turns), 0.5 + 0.3 * sinTurns(2 * turns), heading, force);
  }
  return INKS;
}

/** A grid of jets that turn like the hands of clocks, each `clockstep` turns ahead of the last. Gives their number. */
export function clockGrid(emitters: Float32Array, laps: number, force: number, clockstep: number): number {
  for (let index = 0; index < COLUMNS * ROWS; index++) {
    const row = Math.floor(index / COLUMNS);
    const heading = 2 * laps + clockstep * (index + row);
    const x = (2 * ((index % COLUMNS) + 0.5)) / COLUMNS + 0.06 * cosTurns(heading);
    place(emitters, index, x, (row + 0.5) / ROWS + 0.06 * sinTurns(heading), heading, 0.6 * force);
  }
  return COLUMNS * ROWS;
}
