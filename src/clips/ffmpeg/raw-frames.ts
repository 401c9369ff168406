import type { FrameBytes } from "../../module/clip.ts";

/** A decoder is this many frames ahead at most, and one more that is on its way. */
const MOST_WAITING = 2;

/** Gathers a stream of raw video into whole frames. */
export class RawFrames {
  private readonly whole: FrameBytes[] = [];
  private readonly spares: FrameBytes[] = [];
  private filling: FrameBytes;
  private filled = 0;

  constructor(
    private readonly frameBytes: number,
    private readonly onFrame: () => void,
  ) {
    this.filling = new Uint8Array(frameBytes);
  }

  get first(): FrameBytes | undefined {
    return this.whole[0];
  }

  get isFull(): boolean {
    return this.whole.length >= MOST_WAITING;
  }

  /** Where the next bytes go. */
  get room(): Uint8Array {
    return this.filling.subarray(this.filled);
  }

  /** Counts bytes that have been put in `room`. */
  advance(bytes: number): void {
    this.filled += bytes;
    if (this.filled < this.frameBytes) return;
    this.whole.push(this.filling);
    this.filling = this.spares.pop() ?? new Uint8Array(this.frameBytes);
    this.filled = 0;
    this.onFrame();
  }

  copyIn(chunk: Buffer): void {
    for (let from = 0, bytes = 0; from < chunk.length; from += bytes) {
      bytes = chunk.copy(this.room, 0, from);
      this.advance(bytes);
    }
  }

  /** Lets go of the first frame, and takes memory for a later one in its place. */
  replaceFirst(spare: FrameBytes | undefined): void {
    this.whole.shift();
    if (spare) this.spares.push(spare);
  }
}
