import { cosTurns, Floats, hash, length2, max4, ramp, Slice, splat, unit } from "tapline/kernel";
import { rowOf, SIDE, STRIDE } from "./field.as";

export { FIELD_LENGTH, SIDE } from "./field.as";

const DROP_REACH = 14;

/** Most drops are faint and a few are heavy, so single rings stand out however hard it rains. */
export function rain(_: Slice, now: Floats, before: Floats, drops: i32, seed: u32): void {
  for (let drop = 0; drop < drops; drop++) {
    const bits = hash(seed + drop);
    const left = <i32>((bits & 0xffff) % (SIDE - 2 * DROP_REACH + 1));
    const top = <i32>((bits >>> 16) % (SIDE - 2 * DROP_REACH + 1));
    const rank: f32 = 1 + 50 * unit(hash(bits));
    const depth = splat(0.045 + 5 / (rank * rank));
    const perCell = splat((0.9 + 0.3 * unit(hash(~bits))) / <f32>(DROP_REACH - 1));
    for (let y = 0; y < 2 * DROP_REACH; y++) {
      const current = rowOf(now, top + y).from(left);
      const previous = rowOf(before, top + y).from(left);
      for (let x = 0; x < 2 * DROP_REACH; x += 4) {
        const r = length2(ramp(x - DROP_REACH) + splat(0.5), splat(<f32>(y - DROP_REACH) + 0.5)) * perCell;
        const window = max4(splat(1) - r * r, splat(0));
        const dent = cosTurns(r * splat(1.3)) * window * window * window * depth;
        current.set4(x, current.get4(x) - dent);
        previous.set4(x, previous.get4(x) - dent);
      }
    }
  }
}

/** One step of the wave equation at half a cell a step, written over the field before. */
export function spread(slice: Slice, now: Floats, before: Floats, kept: f32): void {
  const keep = splat(kept);
  const quarter = splat(0.25);
  // Adding and taking this away rounds dying ripples to zero before they become slow denormal numbers.
  const flush = splat(1 / <f32>1024);
  for (let y = slice.from; y < slice.to; y++) {
    const row = rowOf(now, y);
    const out = rowOf(before, y);
    for (let x = 0; x < SIDE; x += 4) {
      const at = row.from(x - STRIDE);
      const around = at.get4(0) + at.get4(2 * STRIDE) + (at.get4(STRIDE - 1) + at.get4(STRIDE + 1));
      out.set4(x, (around * quarter + (at.get4(STRIDE) - out.get4(x))) * keep + flush - flush);
    }
  }
}
