import { cosTurns, mixSeed, random, sinTurns } from "tapline";
import { Mouth, RIBBONS } from "./kernel.gen.ts";

/** Fills a lattice of `side`³ nodes, four floats each, with the curl of noise: a flow with no sources or sinks. */
export function fillField(field: Float32Array, side: number, seed: number): Float32Array {
  const row = side + 2;
  const strides = [1, row, row * row];
  const slope = (node: number, component: number, axis: number): number => {
    const stride = strides[axis % 3] ?? 0;
    return random(seed, 3 * (node + stride) + (component % 3)) - random(seed, 3 * (node - stride) + (component % 3));
  };
  for (let index = 0; index < side ** 3; index++) {
    const x = index % side;
    const y = Math.floor(index / side) % side;
    const z = Math.floor(index / side ** 2);
    const node = x + 1 + row * (y + 1 + row * (z + 1));
    for (let axis = 0; axis < 3; axis++) {
      field[4 * index + axis] = slope(node, axis + 2, axis + 1) - slope(node, axis + 1, axis + 2);
    }
  }
  return field;
}

/** Writes each ribbon's Mouth. */
export function placeMouths(mouths: Float32Array, seed: number, lives: number): void {
  for (let ribbon = 0; ribbon < RIBBONS; ribbon++) {
    const own = mixSeed(seed, ribbon);
    const around = ribbon * 0.382 + 0.03 * lives;
    const radius = 0.2 + 1.2 * Math.sqrt((ribbon + 0.5) / RIBBONS);
    const lean = random(own, 0) + 0.1 * lives;
    const at = Mouth.WORDS * ribbon;
    mouths[at + Mouth.x] = radius * cosTurns(around);
    mouths[at + Mouth.y] = 0.8 * sinTurns(random(own, 1) + 0.04 * lives);
    mouths[at + Mouth.z] = radius * sinTurns(around);
    mouths[at + Mouth.toEndX] = 0.075 * cosTurns(lean) * cosTurns(around);
    mouths[at + Mouth.toEndY] = 0.075 * sinTurns(lean);
    mouths[at + Mouth.toEndZ] = 0.075 * cosTurns(lean) * sinTurns(around);
  }
}
