// Between the main thread, a relay thread and the driver's process. A blocked native call ends only with its process,
// so the driver has one of its own. A frame cannot return to the event loop, so the relay carries its messages.
import type { MessagePort } from "node:worker_threads";
import type { ShaderRenderer } from "../renderer/shader-renderer.ts";

/** Pixels go through a nameless file that both processes have open, which is far quicker than a pipe. */
export const EXCHANGE_DESCRIPTOR = 4;

export interface Request {
  readonly method: keyof ShaderRenderer;
  readonly values: readonly unknown[];
  /** The length of one more argument: bytes that the exchange file holds, or that are to be written to it. */
  readonly sent?: number;
  readonly wanted?: number;
}

/** One for each request, in order. */
export interface Reply {
  readonly result?: unknown;
  readonly error?: string;
  /** The shader is at fault, the machine has no OpenGL, or the process or its context is gone. */
  readonly kind?: "input" | "absent" | "lost";
}

export interface RelaySetup {
  readonly port: MessagePort;
  readonly shared: Int32Array;
  readonly exchange: number;
}

/** Numbers that the relay writes. */
export const Shared = { replies: 0, processId: 1, ended: 2, count: 3 } as const;
