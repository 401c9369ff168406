import type { Size } from "../render/picture.ts";
import type { Sound } from "../stream/driver.ts";
import type { PackedDemo } from "./packed-demo.ts";

/** What the page asks of a drawing thread, which answers each request in its turn. */
export type ThreadRequest =
  | { readonly type: "open"; readonly demo: PackedDemo; readonly checkpointBytes: number }
  /** Gives shaders the music. */
  | { readonly type: "hear"; readonly sound: Sound }
  /** Draws each module once, and fails if one does. */
  | { readonly type: "try" }
  | { readonly type: "warm"; readonly size: Size }
  | {
      readonly type: "draw";
      readonly seconds: number;
      readonly size: Size;
      /** Whether a module's failure is an error, or only a message in the picture. */
      readonly strict: boolean;
      /** The length of the memory to draw in, which may be more than the frame needs. */
      readonly bytes: number;
      /** An earlier frame's memory, to use again if it has that length. */
      readonly spare?: ArrayBuffer | undefined;
    };

export interface ThreadReply {
  readonly error?: string;
  /** The module that failed a trial. */
  readonly module?: string | undefined;
  readonly pixels?: ArrayBuffer;
  /** How long the request took. */
  readonly milliseconds: number;
}
