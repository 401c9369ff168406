import { AGE, LIFE, SPARKS, TINT, VELOCITY, X, Y, Z } from "./sort.kernel.gen.ts";

/** The tint of a rocket's exhaust. */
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
    return this.get(AGE, place) < this.get(LIFE, place);
  }

  /** Adds a spark at rest, and gives its place. */
  add(x: number, y: number, z: number, life: number, tint: number): number {
    if (this.count === SPARKS) this.dropFour();
    const { fields } = this;
    const place = this.placeOf(this.count);
    this.ring[1] = this.count + 1;
    fields[X + place] = x;
    fields[Y + place] = y;
    fields[Z + place] = z;
    fields[VELOCITY + X + place] = fields[VELOCITY + Y + place] = fields[VELOCITY + Z + place] = 0;
    fields[AGE + place] = 0;
    fields[LIFE + place] = life;
    fields[TINT + place] = tint;
    return place;
  }

  push(place: number, x: number, y: number, z: number): void {
    const { fields } = this;
    fields[VELOCITY + X + place] = this.get(VELOCITY + X, place) + x;
    fields[VELOCITY + Y + place] = this.get(VELOCITY + Y, place) + y;
    fields[VELOCITY + Z + place] = this.get(VELOCITY + Z, place) + z;
  }

  /** Forgets the dead at the old end of the ring. */
  trim(): void {
    while (this.count >= 4) {
      for (let nth = 0; nth < 4; nth++) if (this.isAlive(this.first + nth)) return;
      this.dropFour();
    }
  }

  private dropFour(): void {
    this.fields.fill(0, LIFE + this.first, LIFE + this.first + 4);
    this.ring[0] = this.placeOf(4);
    this.ring[1] = this.count - 4;
  }
}
