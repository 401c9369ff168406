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
  return new Error(
    `kernel "${kernel.name}" in ${kernel.library.name} trapped. Look for an index out of range or an integer division by zero.`,
  );
}
