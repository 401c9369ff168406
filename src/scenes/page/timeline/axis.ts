import { rowAt, secondsAt, type Tempo } from "../../../../rocket/tempo.ts";
import { rowsIn, snapped } from "../keys/grid.ts";
import { Cell, derive } from "../state/cell.ts";
import { tempo } from "../state/playhead.ts";
import { snap, type TimeRange, visibleRange } from "../state/view.ts";

/** Pixels before the first visible moment, so that a key at row 0 is drawn whole. */
const MARGIN = 10;

/** The tempo while the beat grid is being dragged. */
export const tempoDraft = new Cell<Tempo | undefined>(undefined);
/** The width of the canvases beside the names. */
export const sheetWidth = new Cell(1);

/** Converts between time, rows and the pixels of a canvas. */
export class Axis {
  readonly pixelsASecond: number;

  constructor(
    readonly range: TimeRange,
    readonly width: number,
    readonly tempo: Tempo,
    private readonly margin = MARGIN,
  ) {
    this.pixelsASecond = Math.max(1, width - margin) / (range.to - range.from);
  }

  xOfSeconds(seconds: number): number {
    return this.margin + (seconds - this.range.from) * this.pixelsASecond;
  }

  secondsAt(x: number): number {
    return this.range.from + (x - this.margin) / this.pixelsASecond;
  }

  xOf(row: number): number {
    return this.xOfSeconds(secondsAt(row, this.tempo));
  }

  /** Fractional, and negative left of the start. */
  rowAt(x: number): number {
    return rowAt(this.secondsAt(x), this.tempo);
  }
}

export const axis = derive(
  [visibleRange, sheetWidth, tempo, tempoDraft],
  () => new Axis(visibleRange.value, sheetWidth.value, tempoDraft.value ?? tempo.value),
);

/** The rows in the unit that is snapped to. */
export function snapStep(): number {
  return rowsIn(snap.value, tempo.value);
}

/** Where a drag puts what started on the row `home`. With Alt held, any row will do. */
export function snapRow(row: number, { alt }: { readonly alt: boolean }, home?: number): number {
  return snapped(row, alt ? 1 : snapStep(), home);
}
