import { messageOf } from "../support/errors.ts";
import type { Kernel } from "./kernel-types.ts";

/** An operation failed while the draw list ran. */
export class DrawFailure extends Error {
  constructor(
    readonly owner: unknown,
    cause: unknown,
  ) {
    super(messageOf(cause), { cause });
  }
}

export function trapIn(kernel: Kernel): Error {
  const remedy = kernel.library.checksWrites
    ? "It wrote outside its band or its arrays, or divided an integer by zero. Keep y from band.top up to band.bottom, and each index below its array's length."
    : "Look for an index out of range or an integer division by zero.";
  return new Error(`kernel "${kernel.name}" in ${kernel.library.name} trapped. ${remedy}`);
}
