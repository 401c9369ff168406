export const DEFAULT_CHECKPOINT_BYTES = 256 * 2 ** 20;

/** A simulation's state after some steps, with a digest of the inputs that led there. */
export interface Checkpoint {
  readonly steps: number;
  readonly digest: number;
  readonly bytes: Uint8Array;
}

/** The checkpoints of all simulations, within one memory budget. */
export class CheckpointStore {
  bytes = 0;
  /** Each list is in order of steps. The owner used longest ago comes first. */
  private readonly lists = new Map<object, Checkpoint[]>();

  constructor(readonly budget: number) {}

  of(owner: object): readonly Checkpoint[] {
    return this.lists.get(owner) ?? [];
  }

  /** Keeps a checkpoint if it is new, making room by thinning out the others. `save` is called only then. */
  offer(owner: object, steps: number, digest: number, size: number, save: () => Uint8Array): void {
    const list = this.lists.get(owner) ?? [];
    if (size > this.budget || list.some((checkpoint) => checkpoint.steps === steps)) return;
    this.lists.delete(owner);
    this.lists.set(owner, list);
    while (this.bytes + size > this.budget) this.dropOne();
    list.splice(list.findLastIndex((checkpoint) => checkpoint.steps < steps) + 1, 0, { steps, digest, bytes: save() });
    this.bytes += size;
  }

  /** Drops an owner's checkpoints from a number of steps on. */
  dropFrom(owner: object, steps: number): void {
    const list = this.lists.get(owner) ?? [];
    while ((list.at(-1)?.steps ?? -1) >= steps) this.bytes -= list.pop()?.bytes.length ?? 0;
    if (list.length === 0) this.lists.delete(owner);
  }

  /** Drops the checkpoint whose loss leaves the shortest gap to simulate across, for the bytes that it frees. */
  private dropOne(): void {
    let cheapest: { list: Checkpoint[]; index: number; cost: number } | undefined;
    for (const list of this.lists.values()) {
      for (const [index, { steps, bytes }] of list.entries()) {
        const before = list[index - 1]?.steps ?? 0;
        const cost = ((list[index + 1]?.steps ?? 2 * steps - before) - before) / (bytes.length + 1);
        if (!cheapest || cost < cheapest.cost) cheapest = { list, index, cost };
      }
    }
    this.bytes -= cheapest?.list.splice(cheapest.index, 1)[0]?.bytes.length ?? 0;
  }
}
