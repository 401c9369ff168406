import type { Size } from "../render/picture.ts";

/** Each step down has 0.71 times the pixels of the one before. The last has 0.3 of each side. */
const PIXELS_A_STEP = Math.SQRT1_2;
const LAST_STEP = 7;
/** The middle one of this many frames decides, so that one slow frame changes nothing. */
const FRAMES_TO_JUDGE = 9;
/** Growing waits for this many frames with time to spare, so that the size does not flutter. */
const FRAMES_TO_GROW = 90;
/** A change of size costs some frames. So a size that could not be held is tried again later and later, up to this. */
const MOST_FRAMES_TO_GROW = 3600;
/** After a change, frames are slow while they find their memory. This many are not judged. */
const FRAMES_TO_SETTLE = 4;
/** Shares of a frame's time: the size falls above the first, and is chosen to need the second. */
const TOO_BUSY = 0.95;
const COMFORTABLE = 0.75;
/** Below this share the work has plainly changed, whatever was tried before. */
const IDLE = 0.25;

/** Lowers the drawing size while a machine cannot hold the frame rate, and raises it again when it can. */
export class AdaptiveSize {
  private step = 0;
  private loads: number[] = [];
  private easyFrames = 0;
  private unsettled = 0;
  private framesToGrow = FRAMES_TO_GROW;
  private hasGrown = false;

  /** The size to draw at, in the shape of the full one. */
  of(full: Size): Size {
    const scale = PIXELS_A_STEP ** (this.step / 2);
    const side = (length: number): number => Math.max(1, Math.round(length * scale));
    return this.step === 0 ? full : { width: side(full.width), height: side(full.height) };
  }

  /** Takes the share of a frame's time that one frame of the present size needed. */
  note(load: number): void {
    if (this.unsettled-- > 0) return;
    this.loads.push(load);
    if (this.loads.length > FRAMES_TO_JUDGE) this.loads.shift();
    if (this.loads.length < FRAMES_TO_JUDGE) return;
    const usual = this.loads.toSorted((a, b) => a - b)[FRAMES_TO_JUDGE >> 1] as number;
    this.easyFrames = usual / PIXELS_A_STEP < COMFORTABLE ? this.easyFrames + 1 : 0;
    if (usual > TOO_BUSY) this.move(Math.ceil(Math.log(COMFORTABLE / usual) / Math.log(PIXELS_A_STEP)));
    else if (this.easyFrames >= (usual < IDLE ? FRAMES_TO_GROW : this.framesToGrow)) this.move(-1);
  }

  private move(steps: number): void {
    const step = Math.min(Math.max(this.step + steps, 0), LAST_STEP);
    if (step !== this.step) {
      if (steps > 0 && this.hasGrown) this.framesToGrow = Math.min(4 * this.framesToGrow, MOST_FRAMES_TO_GROW);
      this.hasGrown = steps < 0;
      this.unsettled = FRAMES_TO_SETTLE;
    }
    this.step = step;
    this.loads = [];
    this.easyFrames = 0;
  }
}
