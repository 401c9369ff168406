import { Heap } from "../render/heap.ts";

export const DEFAULT_CHECKPOINT_BYTES = 256 * 2 ** 20;
const MOST_EXPECTED_BYTES = 16 * 2 ** 20;

/** A simulation's state after some steps, with a digest of the inputs that led there. */
export interface Checkpoint {
  readonly steps: number;
  readonly digest: number;
  readonly bytes: Uint8Array;
  readonly outside?: OutsideCopy & { readonly bytes: number };
}

/** A copy of a state that is not in our memory. It counts towards the budget all the same. */
export interface OutsideCopy {
  restore(): void;
  release(): void;
}

function sizeOf({ bytes, outside }: Checkpoint): number {
  return bytes.length + (outside?.bytes ?? 0);
}

/** The checkpoints of all simulations, within one memory budget. */
export class CheckpointStore {
  bytes = 0;
  /** Each simulation's checkpoints, in order of steps. The simulation that was used longest ago comes first. */
  private readonly lists = new Map<object, Checkpoint[]>();
  private memory: Heap | undefined;
  private expectedBytes = 0;
  private readyBytes = 0;

  constructor(public budget: number) {}

  /** Starts keeping checkpoints where none were wanted, because frames in order turn out to go back in time. */
  allowGoingBack(): void {
    this.budget ||= DEFAULT_CHECKPOINT_BYTES;
  }

  of(owner: object): readonly Checkpoint[] {
    return this.lists.get(owner) ?? [];
  }

  /** Readies memory for a part of a coming checkpoint. Touching it all at once can take as long as a frame. */
  expect(bytes: number): void {
    this.expectedBytes = Math.min(this.expectedBytes + bytes, this.bytes + MOST_EXPECTED_BYTES);
    this.reserve(this.expectedBytes);
  }

  /** Readies memory for this many bytes of checkpoints in all, as far as the budget goes. */
  reserve(bytes: number): void {
    const end = Math.min(bytes, this.budget);
    if (end <= this.readyBytes) return;
    this.heap.touch(this.readyBytes, end);
    this.readyBytes = end;
  }

  /** Keeps a checkpoint if it is new, making room by thinning out the others. `save` is called only then, to fill it. */
  offer(
    owner: object,
    steps: number,
    digest: number,
    size: number,
    save: (bytes: Uint8Array) => void,
    outside?: { readonly bytes: number; save(): OutsideCopy },
  ): void {
    const cost = size + (outside?.bytes ?? 0);
    const list = this.lists.get(owner) ?? [];
    if (cost > this.budget || list.some((checkpoint) => checkpoint.steps === steps)) return;
    this.lists.delete(owner);
    this.lists.set(owner, list);
    while (this.bytes + cost > this.budget) this.dropOne();
    const copy = outside && { ...outside.save(), bytes: outside.bytes };
    const address = this.heap.allocate(size);
    const bytes = new Uint8Array(this.heap.buffer, address, size);
    save(bytes);
    list.splice(list.findLastIndex((checkpoint) => checkpoint.steps < steps) + 1, 0, {
      steps,
      digest,
      bytes,
      outside: copy,
    });
    this.bytes += cost;
  }

  dropWhere(owner: object, isUnwanted: (checkpoint: Checkpoint) => boolean): void {
    const list = this.lists.get(owner) ?? [];
    for (let index = list.length - 1; index >= 0; index--) {
      if (isUnwanted(list[index] as Checkpoint)) this.release(list.splice(index, 1)[0]);
    }
    if (list.length === 0) this.lists.delete(owner);
  }

  /** Checkpoints have a memory of their own, since ordinary arrays of their size would set off full garbage collections. */
  private get heap(): Heap {
    this.memory ??= new Heap();
    return this.memory;
  }

  /** Drops the checkpoint whose loss leaves the shortest gap to simulate across, for the bytes that it frees. */
  private dropOne(): void {
    let cheapest: { list: Checkpoint[]; index: number; cost: number } | undefined;
    for (const list of this.lists.values()) {
      for (const [index, checkpoint] of list.entries()) {
        const { steps } = checkpoint;
        const before = list[index - 1]?.steps ?? 0;
        const cost = ((list[index + 1]?.steps ?? 2 * steps - before) - before) / (sizeOf(checkpoint) + 1);
        if (!cheapest || cost < cheapest.cost) cheapest = { list, index, cost };
      }
    }
    this.release(cheapest?.list.splice(cheapest.index, 1)[0]);
  }

  private release(checkpoint: Checkpoint | undefined): void {
    if (!checkpoint) return;
    this.bytes -= sizeOf(checkpoint);
    checkpoint.outside?.release();
    this.heap.free(checkpoint.bytes.byteOffset);
  }
}
