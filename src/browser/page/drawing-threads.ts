import type { Size } from "../../render/picture.ts";
import type { Sound } from "../../stream/driver.ts";
import type { PackedDemo } from "../packed-demo.ts";
import type { ThreadReply, ThreadRequest } from "../thread-messages.ts";

/** Each thread holds the whole demo and takes every step of its simulations, so more than this would gain little. */
const MOST_THREADS = 16;
/** Each has a WebGL2 context that compiles every shader, and they all share one GPU. */
const MOST_SHADER_THREADS = 4;
/** For all threads together. It keeps seeking quick without crowding a phone's memory. */
const CHECKPOINT_BYTES = 256 * 2 ** 20;

export interface DrawnFrame extends Size {
  readonly seconds: number;
  readonly pixels: ArrayBuffer;
  /** How long its thread took over it. */
  readonly milliseconds: number;
}

class Thread {
  private readonly waiting: ((reply: ThreadReply) => void)[] = [];
  private failure: ThreadReply | undefined;

  constructor(private readonly worker: Worker) {
    worker.addEventListener("message", ({ data }) => this.waiting.shift()?.(data));
    worker.addEventListener("error", ({ message }) => {
      this.failure = { error: message || "A drawing thread could not start.", milliseconds: 0 };
      for (const answer of this.waiting.splice(0)) answer(this.failure);
    });
  }

  get backlog(): number {
    return this.waiting.length;
  }

  async ask(request: ThreadRequest, transfer: Transferable[] = []): Promise<ThreadReply> {
    const reply =
      this.failure ??
      (await new Promise<ThreadReply>((resolve) => {
        this.worker.postMessage(request, transfer);
        this.waiting.push(resolve);
      }));
    if (reply.error !== undefined) throw new Error(reply.error);
    return reply;
  }
}

/** A worker on each core, each of which can draw any frame. */
export class DrawingThreads {
  readonly count: number;
  private readonly threads: readonly Thread[];
  private readonly spares: ArrayBuffer[] = [];

  constructor(engine: string, hasShaders = false) {
    this.count = Math.min(navigator.hardwareConcurrency || 2, hasShaders ? MOST_SHADER_THREADS : MOST_THREADS);
    const script = URL.createObjectURL(new Blob([engine], { type: "text/javascript" }));
    this.threads = Array.from({ length: this.count }, () => new Thread(new Worker(script)));
  }

  /** Loads the demo, and does ahead the work that would make the first frames of its scenes late. */
  async open(packed: PackedDemo, size: Size): Promise<void> {
    const clips = Object.entries(packed.clips ?? {}).map(([file, bytes]) => [file, new Blob([bytes as BlobPart])]);
    const demo = { ...packed, clips: Object.fromEntries(clips) };
    const checkpointBytes = Math.floor(CHECKPOINT_BYTES / this.count);
    const open = async (thread: Thread): Promise<void> => {
      await thread.ask({ type: "open", demo, checkpointBytes });
      await thread.ask({ type: "warm", size });
    };
    await Promise.all(this.threads.map(open));
  }

  async hear(sound: Sound): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.ask({ type: "hear", sound })));
  }

  /**
   * With `strict`, it rejects where a module fails. The frame is at the start of memory for one of the size `room`, so
   * that frames of several sizes can share their spares: new memory costs more than drawing does.
   */
  async draw(
    seconds: number,
    { width, height }: Size,
    strict: boolean,
    room: Size = { width, height },
  ): Promise<DrawnFrame> {
    const thread = this.threads.reduce((best, other) => (other.backlog < best.backlog ? other : best));
    const spare = this.spares.pop();
    const bytes = 4 * room.width * room.height;
    const request = { type: "draw", seconds, size: { width, height }, strict, spare, bytes } as const;
    const { pixels, milliseconds } = await thread.ask(request, spare && [spare]);
    return { seconds, width, height, milliseconds, pixels: pixels as ArrayBuffer };
  }

  /** Takes back a frame that is no longer needed, so that playing makes no garbage. */
  recycle({ pixels }: Pick<DrawnFrame, "pixels">): void {
    this.spares.push(pixels);
  }
}
