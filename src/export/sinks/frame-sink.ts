import type { Picture } from "../../render/picture.ts";

/** Where frames go. */
export interface FrameSink {
  /** Takes a copy of the picture and settles when there is room for another; encoding goes on in the background. */
  write(picture: Picture, frame: number): Promise<void>;
  /** Waits for every frame and gives the output its final name. */
  finish(): Promise<void>;
  /** Stops all work and removes whatever is unfinished. It is always called last. */
  close(): Promise<void>;
}

/** The reader of a pipe has gone, as `head` does when it has had enough. */
export class ReaderGone extends Error {}
