/** Tells, in constant time, that rectangles which come in reading order do not overlap. */
export class Placements {
  private rowTop = 0;
  private rowRight = 0;
  private bottom = 0;

  reset(): void {
    this.bottom = Number.NEGATIVE_INFINITY;
  }

  /** Notes a rectangle. False if it may overlap one noted since the last reset. */
  add(left: number, top: number, width: number, height: number): boolean {
    if (top >= this.bottom) this.rowTop = this.bottom;
    else if (top < this.rowTop || left < this.rowRight) return false;
    this.rowRight = left + width;
    this.bottom = Math.max(this.bottom, top + height);
    return true;
  }
}
