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

  /** Adds a spark at a position, with a velocity. */
  add(x: number, y: number, z: number, life: number, tint: number, vx = 0, vy = 0, vz = 0): void {
    if (this.count === this.capacity) this.dropFour();
    const { fields } = this;
    const at = startOf(this.placeOf(this.count));
    this.ring[1] = this.count + 1;
    fields[X + at] = x;
    fields[Y + at] = y;
    fields[Z + at] = z;
    fields[VELOCITY + X + at] = vx;
    fields[VELOCITY + Y + at] = vy;
    fields[VELOCITY + Z + at] = vz;
    fields[AGE + at] = 0;
    fields[LIFE + at] = life;
    fields[TINT + at] = tint;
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
