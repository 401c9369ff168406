import type { Heap } from "./heap.ts";

export interface Block {
  address: number;
  bytes: number;
  busyUntil: number;
}

/** Memory for a frame's surfaces. Surfaces whose lifetimes do not overlap share a block. */
export class BlockPool {
  private readonly blocks: Block[] = [];

  constructor(private readonly heap: Heap) {}

  reset(): void {
    for (const block of this.blocks) block.busyUntil = -1;
  }

  /** A block of at least `bytes`, reserved for a lifetime. Lifetimes must be asked for in order of their start. */
  take(bytes: number, from: number, to: number): Block {
    let fitting: Block | undefined;
    let outgrown: Block | undefined;
    for (const block of this.blocks) {
      if (block.busyUntil >= from) continue;
      if (block.bytes >= bytes && (!fitting || block.bytes < fitting.bytes)) fitting = block;
      if (block.busyUntil < 0 && (!outgrown || block.bytes > outgrown.bytes)) outgrown = block;
    }
    const block = fitting ?? this.replace(outgrown, bytes);
    block.busyUntil = to;
    return block;
  }

  /** Frees a block that is too small as it makes a larger one, or a growing window would leave many unused blocks. */
  private replace(outgrown: Block | undefined, bytes: number): Block {
    if (outgrown) {
      this.heap.free(outgrown.address);
      this.blocks.splice(this.blocks.indexOf(outgrown), 1);
    }
    const block = { address: this.heap.allocate(bytes), bytes, busyUntil: -1 };
    this.blocks.push(block);
    return block;
  }
}
