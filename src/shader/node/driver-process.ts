import { closeSync, readSync, writeSync } from "node:fs";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { atExit } from "../../support/at-exit.ts";
import { packagePath } from "../../support/package-path.ts";
import { type RelaySetup, type Reply, type Request, Shared } from "./driver-protocol.ts";
import { openExchangeFile } from "./exchange-file.ts";

/** Time is counted in slices of this, so that a machine that slept has not used it up. */
const SLICE_MILLISECONDS = 100;

/** One process with an OpenGL context. A request that outlasts its time ends it. */
export class DriverProcess {
  private readonly shared = new Int32Array(new SharedArrayBuffer(4 * Shared.count));
  private readonly exchange = openExchangeFile();
  private readonly port: MessagePort;
  /** Whoever waits for each reply that is still to come. */
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private ending: Reply | undefined;
  private readonly cancelExitStep = atExit(() => this.end("tapline is ending"));
  private isCalling = false;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    const workerData: RelaySetup = { port: port2, shared: this.shared, exchange: this.exchange };
    new Worker(packagePath("dist", "shader-relay.js"), { workerData, transferList: [port2], execArgv: [] })
      .on("error", (error) => this.end(`the graphics driver did not start (${error.message})`))
      .on("exit", () => closeSync(this.exchange))
      .unref();
    this.port = port1.on("message", (reply: Reply) => this.take(reply));
    this.port.unref();
  }

  get hasEnded(): boolean {
    // A frame that was stopped within a call may have left a shader running for good.
    if (this.isCalling) this.end("a frame was stopped");
    return this.ending !== undefined || Atomics.load(this.shared, Shared.ended) === 1;
  }

  /** Makes a request and blocks until its reply. `bytes` are sent with it, or filled by it. */
  call(request: Request, seconds: number, late: string, bytes?: Uint8Array): Reply {
    if (this.hasEnded) return this.ending ?? { error: "the graphics driver stopped", kind: "lost" };
    const { sent = 0, wanted = 0 } = request;
    let reply: Reply | undefined;
    this.isCalling = true;
    for (let at = 0; bytes && at < sent; ) at += writeSync(this.exchange, bytes, at, sent - at, at);
    this.post(request, (received) => {
      reply = received;
    });
    if (!this.settle(1000 * seconds)) this.end(late);
    this.isCalling = false;
    const filled = reply?.error === undefined ? wanted : 0;
    for (let at = 0; bytes && at < filled; ) at += readSync(this.exchange, bytes, at, filled - at, at);
    return reply ?? {};
  }

  /** Makes a request, and lets the event loop run meanwhile. */
  request(request: Request, seconds: number, late: string): Promise<Reply> {
    return new Promise((resolve) => {
      let slices = (1000 * seconds) / SLICE_MILLISECONDS;
      const timer = setInterval(() => --slices < 0 && this.end(late), SLICE_MILLISECONDS);
      this.post(request, (reply) => {
        clearInterval(timer);
        resolve(reply);
      });
    });
  }

  post(request: Request, onReply: (reply: Reply) => void = () => {}): void {
    if (this.ending) {
      onReply(this.ending);
      return;
    }
    this.waiting.push(onReply);
    this.port.postMessage(request);
  }

  /** Blocks until every request has its reply. False where the time ran out first. */
  settle(milliseconds: number): boolean {
    for (let left = milliseconds; ; ) {
      const seen = Atomics.load(this.shared, Shared.replies);
      for (let next = receiveMessageOnPort(this.port); next; next = receiveMessageOnPort(this.port)) {
        this.take(next.message as Reply);
      }
      if (this.waiting.length === 0 || left <= 0) return this.waiting.length === 0;
      const slice = Math.min(left, SLICE_MILLISECONDS);
      if (Atomics.wait(this.shared, Shared.replies, seen, slice) === "timed-out") left -= slice;
    }
  }

  /** Ends the process at once. Every request that waits, and any later one, gets the cause as its error. */
  end(cause: string): void {
    if (this.ending) return;
    this.ending = { error: cause, kind: "lost" };
    this.isCalling = false;
    this.cancelExitStep();
    const processId = Atomics.load(this.shared, Shared.processId);
    try {
      if (processId > 0 && Atomics.load(this.shared, Shared.ended) === 0) process.kill(processId, "SIGKILL");
    } catch {
      // It has just ended by itself.
    }
    // The relay may not have started it yet.
    this.port.postMessage("end");
    for (const onReply of this.waiting.splice(0)) onReply(this.ending);
  }

  private take(reply: Reply): void {
    if (reply.kind === "lost") this.end(reply.error ?? "");
    else this.waiting.shift()?.(reply);
  }
}
