// What a drag on the preview does to a module's taps. Points are in view units of the scene's frame.
import type { Point } from "../../../module/placement.ts";
import { TAU } from "../../../support/math.ts";
import type { PlacedModule } from "../../protocol.ts";

export type Grip = keyof PlacedModule["taps"];

/** With Shift, a turn goes in steps of 15 degrees. */
const TURN_STEPS = 24;

/** A point from the anchor, in the module's own frame: the transforms around it are undone. */
function ownPoint({ anchor, axes: [across, down] }: PlacedModule, point: Point): Point {
  const [x, y] = [point[0] - anchor[0], point[1] - anchor[1]];
  const area = across[0] * down[1] - across[1] * down[0];
  return [(x * down[1] - y * down[0]) / area, (y * across[0] - x * across[1]) / area];
}

/** Gives a function from the pointer's place to the tap's new numbers. `snaps` keeps a move straight and a turn in steps. */
export function startGesture(
  placed: PlacedModule,
  grip: Grip,
  from: Point,
  before: readonly number[],
): (to: Point, snaps: boolean) => number[] {
  const [startX, startY] = ownPoint(placed, from);
  let turned = 0;
  const change = ([x, y]: Point, snaps: boolean): number[] => {
    if (grip === "scale") return before.map((number) => (number * Math.hypot(x, y)) / Math.hypot(startX, startY));
    if (grip === "move") {
      const step = [x - startX, y - startY];
      if (snaps) step[Math.abs(x - startX) > Math.abs(y - startY) ? 1 : 0] = 0;
      return before.map((number, axis) => number + (step[axis] ?? 0));
    }
    // The nearest reading of the angle, so that a drag can go round and round.
    const angle = (Math.atan2(y, x) - Math.atan2(startY, startX)) / TAU;
    turned = angle + Math.round(turned - angle);
    return before.map((turns) => (snaps ? Math.round((turns + turned) * TURN_STEPS) / TURN_STEPS : turns + turned));
  };
  return (to, snaps) => {
    const numbers = change(ownPoint(placed, to), snaps);
    // A module that is scaled to nothing has no directions to go by.
    return numbers.every(Number.isFinite) ? numbers.map((number) => Number(number.toFixed(4))) : [...before];
  };
}
