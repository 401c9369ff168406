import builtin, { BAND_ROWS, MAXIMUM_SIDE } from "./builtin/kernel.gen.ts";
import type { Heap } from "./heap.ts";
import type { OperationWriter } from "./operation-writer.ts";
import type { Pass } from "./pass.ts";
import type { Picture } from "./picture.ts";

const BANDS = MAXIMUM_SIDE / BAND_ROWS;

/**
 * Spares most of the clear of a frame that is a few strokes on black. A kernel that is given `cells` marks where it draws.
 * After a frame of only such kernels, the next one in the same picture clears only what is marked.
 */
export class Marks {
  /** For each band, two words with a bit for each of its cells. */
  readonly cells: Int32Array;
  /** The picture that the last frame left black outside the marked cells, if any. */
  private finished: Picture | undefined;
  /** The picture that is black outside the marked cells at the start of this frame, and the one at its end. */
  private before: Picture | undefined;
  private after: Picture | undefined;

  constructor(heap: Heap) {
    const address = heap.allocate(8 * BANDS);
    this.cells = new Int32Array(heap.buffer, address, 2 * BANDS);
  }

  beginFrame(): void {
    this.before = this.finished;
    this.finished = this.after = undefined;
  }

  /** Takes a recorded pass whose result is drawn straight into the picture, and replaces its clear where it can. */
  spareClear({ entries, surfaces }: Pass, picture: Picture, writer: OperationWriter): void {
    if (surfaces.count !== 1 || entries.count === 0 || entries.at(0).kernel !== builtin.clear) return;
    for (let index = 1; index < entries.count; index++) if (!entries.at(index).leavesMarks) return;
    if (picture !== this.before) this.cells.fill(-1);
    const clear = entries.at(0);
    clear.kernel = builtin.clearMarked;
    clear.address = writer.draw(builtin.clearMarked, surfaces.at(0), [this.cells], undefined);
    this.after = picture;
  }

  /** Called only when all of a frame has run. */
  endFrame(): void {
    this.finished = this.after;
  }
}
