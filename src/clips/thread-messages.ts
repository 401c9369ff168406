import type { FrameBytes } from "../module/clip.ts";
import type { ClipFile } from "./clip-file.ts";

export interface ClipThreadData {
  /** Those of the ffmpeg processes that are running, among zeros. Both threads see the same memory. */
  readonly processIds: Int32Array;
}

/** What the clip thread answers. */
export type Question =
  | { readonly type: "describe"; readonly path: string }
  | { readonly type: "read"; readonly reader: number; readonly index: number; readonly spare: FrameBytes | undefined };

export type ClipRequest =
  | (Question & { readonly id: number })
  | { readonly type: "open"; readonly reader: number; readonly file: ClipFile }
  | { readonly type: "close"; readonly reader: number };

export interface ClipReply {
  readonly id: number;
  readonly value?: ClipFile | FrameBytes;
  /** An error loses its class on its way between threads. */
  readonly error?: { readonly message: string; readonly isBadInput: boolean };
}
