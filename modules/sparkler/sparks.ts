/** The most sparks at once, a power of two. They are kept in a ring, so a new one replaces the oldest. */
export const SPARKS = 16384;

/** Where each field of the sparks starts, as in sparks.as.ts. */
export const Spark = {
  x: 0,
  y: SPARKS,
  z: 2 * SPARKS,
  velocityX: 3 * SPARKS,
  velocityY: 4 * SPARKS,
  velocityZ: 5 * SPARKS,
  age: 6 * SPARKS,
  life: 7 * SPARKS,
  /** 0 to 3 picks a colour; `EMBER` is a rocket's exhaust. */
  tint: 8 * SPARKS,
  end: 9 * SPARKS,
} as const;

export const EMBER = -1;

export class Sparks {
  /** `ring` holds the place of the oldest spark that may be alive, a multiple of 4, and how many follow from it. */
  constructor(
    readonly fields: Float32Array,
    private readonly ring: Int32Array,
  ) {}

  get first(): number {
    return this.ring[0] ?? 0;
  }

  get count(): number {
    return this.ring[1] ?? 0;
  }

  /** The place of the nth spark from the oldest. */
  placeOf(nth: number): number {
    return (this.first + nth) & (SPARKS - 1);
  }

  get(field: number, place: number): number {
    return this.fields[field + place] ?? 0;
  }

  isAlive(place: number): boolean {
    return this.get(Spark.age, place) < this.get(Spark.life, place);
  }

  /** Adds a spark at rest, and gives its place. */
  add(x: number, y: number, z: number, life: number, tint: number): number {
    if (this.count === SPARKS) this.dropFour();
    const { fields } = this;
    const place = this.placeOf(this.count);
    this.ring[1] = this.count + 1;
    fields[Spark.x + place] = x;
    fields[Spark.y + place] = y;
    fields[Spark.z + place] = z;
    fields[Spark.velocityX + place] = fields[Spark.velocityY + place] = fields[Spark.velocityZ + place] = 0;
    fields[Spark.age + place] = 0;
    fields[Spark.life + place] = life;
    fields[Spark.tint + place] = tint;
    return place;
  }

  push(place: number, x: number, y: number, z: number): void {
    const { fields } = this;
    fields[Spark.velocityX + place] = this.get(Spark.velocityX, place) + x;
    fields[Spark.velocityY + place] = this.get(Spark.velocityY, place) + y;
    fields[Spark.velocityZ + place] = this.get(Spark.velocityZ, place) + z;
  }

  /** Forgets the dead at the old end of the ring. */
  trim(): void {
    while (this.count >= 4) {
      for (let nth = 0; nth < 4; nth++) if (this.isAlive(this.first + nth)) return;
      this.dropFour();
    }
  }

  private dropFour(): void {
    this.fields.fill(0, Spark.life + this.first, Spark.life + this.first + 4);
    this.ring[0] = this.placeOf(4);
    this.ring[1] = this.count - 4;
  }
}
