import { Worker } from "node:worker_threads";
import type { Clip, ClipReader, FrameBytes } from "../module/clip.ts";
import { atExit } from "../support/at-exit.ts";
import { InputError, messageOf, TaplineError } from "../support/errors.ts";
import { packagePath } from "../support/package-path.ts";
import type { ClipFile } from "./clip-file.ts";
import type { ClipReply, ClipRequest, ClipThreadData, Question } from "./thread-messages.ts";

const MOST_PROCESSES = 1024;

/** The main thread's end of the clip thread. It keeps tapline running only while an answer is due. */
class ClipThread {
  /** Why it has stopped, if it has. */
  failure: string | undefined;
  private readonly worker: Worker;
  private readonly waiting = new Map<number, (reply: ClipReply) => void>();
  private lastId = 0;

  constructor() {
    const workerData: ClipThreadData = { processIds: new Int32Array(new SharedArrayBuffer(4 * MOST_PROCESSES)) };
    const endProcesses = (): void => workerData.processIds.filter((id) => id > 0).forEach(kill);
    const forget = atExit(endProcesses);
    this.worker = new Worker(packagePath("dist", "clip-thread.js"), { workerData, execArgv: [] });
    this.worker.on("message", (reply: ClipReply) => this.waiting.get(reply.id)?.(reply));
    this.worker.on("error", (error) => {
      this.failure = `decoding has stopped: ${messageOf(error)}`;
      endProcesses();
      forget();
      for (const [id, settle] of this.waiting) settle({ id, error: { message: this.failure, isBadInput: false } });
    });
  }

  async ask(question: Question, transfer: ArrayBuffer[] = []): Promise<ClipReply["value"]> {
    if (this.failure) throw new TaplineError(this.failure);
    const id = ++this.lastId;
    this.worker.ref();
    this.tell({ ...question, id }, transfer);
    const { value, error } = await new Promise<ClipReply>((resolve) => this.waiting.set(id, resolve));
    this.waiting.delete(id);
    if (this.waiting.size === 0) this.worker.unref();
    if (error) throw new (error.isBadInput ? InputError : TaplineError)(error.message);
    return value;
  }

  open(file: ClipFile): ClipReader {
    const reader = ++this.lastId;
    this.tell({ type: "open", reader, file });
    return {
      read: (index, spare) => {
        return this.ask({ type: "read", reader, index, spare }, spare && [spare.buffer]) as Promise<FrameBytes>;
      },
      close: () => this.tell({ type: "close", reader }),
    };
  }

  private tell(request: ClipRequest, transfer?: ArrayBuffer[]): void {
    this.worker.postMessage(request, transfer);
  }
}

function kill(processId: number): void {
  try {
    process.kill(processId, "SIGKILL");
  } catch {
    // It has just ended by itself.
  }
}

let current: ClipThread | undefined;

function clipThread(): ClipThread {
  if (!current || current.failure) current = new ClipThread();
  return current;
}

/** Opens a movie, a GIF, a sequence of pictures or a packed clip, by its full path. A bad one is an InputError. */
export async function openClip(path: string): Promise<Clip> {
  const file = (await clipThread().ask({ type: "describe", path })) as ClipFile;
  return { info: file.info, readsAhead: true, open: () => clipThread().open(file) };
}
