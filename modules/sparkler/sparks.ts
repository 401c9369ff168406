import { AGE, FLOATS_A_SPARK, LIFE, TINT, VELOCITY, X, Y, Z } from "./sort.kernel.gen.ts";

/** The tint of a rocket's exhaust. */
export const EMBER = -1;

/** Where a spark's first field is. */
function startOf(place: number): number {
  return FLOATS_A_SPARK * (place & ~3) + (place & 3);
}

/** A ring of sparks, in which a new one replaces the oldest once it is full. */
export class Sparks {
  /** A power of two. */
  readonly capacity: number;

  /** `ring` holds the place of the oldest spark that may be alive, a multiple of 4, and how many follow from it. */
  constructor(
    readonly fields: Float32Array,
    private readonly ring: Int32Array,
  ) {
    this.capacity = fields.length / FLOATS_A_SPARK;
  }

  get first(): number {
    return this.ring[0] ?? 0;
  }

  get count(): number {
    return this.ring[1] ?? 0;
  }

  /** How many fours hold them. */
  get groups(): number {
    return Math.ceil(this.count / 4);
  }

  /** The place of the nth spark from the oldest. */
  placeOf(nth: number): number {
    return (this.first + nth) & (this.capacity - 1);
  }

  get(field: number, place: number): number {
    return this.fields[field + startOf(place)] ?? 0;
  }

  isAlive(place: number): boolean {
    return this.get(AGE, place) < this.get(LIFE, place);
  }

  /** Adds a spark at rest, and gives its place. */
  add(x: number, y: number, z: number, life: number, tint: number): number {
    if (this.count === this.capacity) this.dropFour();
    const { fields } = this;
    const place = this.placeOf(this.count);
    this.ring[1] = this.count + 1;
    const at = startOf(place);
    fields[X + at] = x;
    fields[Y + at] = y;
    fields[Z + at] = z;
    fields[VELOCITY + X + at] = fields[VELOCITY + Y + at] = fields[VELOCITY + Z + at] = 0;
    fields[AGE + at] = 0;
    fields[LIFE + at] = life;
    fields[TINT + at] = tint;
    return place;
  }

  push(place: number, x: number, y: number, z: number): void {
    const { fields } = this;
    const at = startOf(place);
    fields[VELOCITY + X + at] = this.get(VELOCITY + X, place) + x;
    fields[VELOCITY + Y + at] = this.get(VELOCITY + Y, place) + y;
    fields[VELOCITY + Z + at] = this.get(VELOCITY + Z, place) + z;
  }

  /** Forgets the dead at the old end of the ring. */
  trim(): void {
    while (this.count >= 4) {
      for (let nth = 0; nth < 4; nth++) if (this.isAlive(this.first + nth)) return;
      this.dropFour();
    }
  }

  private dropFour(): void {
    this.fields.fill(0, LIFE + startOf(this.first), LIFE + startOf(this.first) + 4);
    this.ring[0] = this.placeOf(4);
    this.ring[1] = this.count - 4;
  }
}
