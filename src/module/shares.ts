interface Share {
  readonly value: Promise<unknown>;
  users: number;
  free(): void;
}

/** Things that are made once for all who ask by the same key, and freed when the last of them leaves. */
export class Shares {
  private readonly byKey = new Map<string, Share>();

  /** `leave` must be called once. `make` and `free` are used only by the first to ask. */
  join<Value>(key: string, make: () => Promise<Value>, free: () => void): { value: Promise<Value>; leave(): void } {
    const share = this.byKey.get(key) ?? this.start(key, make, free);
    share.users++;
    const leave = (): void => {
      if (--share.users > 0) return;
      this.forget(key, share);
      share.free();
    };
    return { value: share.value as Promise<Value>, leave };
  }

  private start(key: string, make: () => Promise<unknown>, free: () => void): Share {
    const share = { value: make(), users: 0, free };
    this.byKey.set(key, share);
    share.value.then(
      // Its users may all have left while it was still allocating.
      () => share.users === 0 && free(),
      () => {
        // The next to ask tries again, since a file can be busy for a moment.
        this.forget(key, share);
        free();
      },
    );
    return share;
  }

  private forget(key: string, share: Share): void {
    if (this.byKey.get(key) === share) this.byKey.delete(key);
  }
}

const byAssets = new WeakMap<object, WeakMap<object, Shares>>();

/** The shares of all the stages that load from the same assets into the same heap. */
export function sharesOf(assets: object, heap: object): Shares {
  const byHeap = byAssets.get(assets) ?? new WeakMap<object, Shares>();
  const shares = byHeap.get(heap) ?? new Shares();
  byAssets.set(assets, byHeap.set(heap, shares));
  return shares;
}
