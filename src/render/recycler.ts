/** Hands out the same objects frame after frame. */
export class Recycler<Item> {
  private readonly items: Item[] = [];
  count = 0;

  constructor(private readonly create: () => Item) {}

  reset(): void {
    this.count = 0;
  }

  take(): Item {
    return this.at(this.count++);
  }

  at(index: number): Item {
    const item = this.items[index] ?? this.create();
    this.items[index] = item;
    return item;
  }
}
