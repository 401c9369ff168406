import type { Size } from "./picture.ts";
import type { Surface } from "./surface.ts";

/** Tells, in constant time, that rectangles which come in reading order do not overlap in a target. */
export class Placements {
  target: Surface | undefined;
  private rowTop = 0;
  private rowRight = 0;
  private bottom = 0;

  /** Forgets all rectangles but this one. */
  restart(target: Surface, left: number, top: number, size: Size): void {
    this.target = target;
    this.bottom = Number.NEGATIVE_INFINITY;
    this.add(left, top, size);
  }

  /** Notes a rectangle. False if it may overlap one noted before. */
  add(left: number, top: number, { width, height }: Size): boolean {
    if (top >= this.bottom) this.rowTop = this.bottom;
    else if (top < this.rowTop || left < this.rowRight) return false;
    this.rowRight = left + width;
    this.bottom = Math.max(this.bottom, top + height);
    return true;
  }
}
