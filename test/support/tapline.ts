import { type ChildProcessWithoutNullStreams, type SpawnOptionsWithoutStdio, spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { eventually } from "./eventually.ts";

export const TAPLINE = fileURLToPath(new URL("../../dist/tapline.js", import.meta.url));

export interface Ended {
  status: number | null;
  stdout: string;
  stderr: string;
  /** stdout, undecoded. */
  bytes: Buffer;
}

/** The built command as a real process. It is killed when the test ends. */
export class TaplineProcess {
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<Ended>;
  /** stdout and stderr so far, as they came. */
  output = "";

  constructor(args: string[], options: SpawnOptionsWithoutStdio = {}, script = TAPLINE) {
    this.child = spawn(process.execPath, [script, ...args], { ...options, env: { ...process.env, ...options.env } });
    const out: Buffer[] = [];
    const err: Buffer[] = [];
    for (const [stream, chunks] of [
      [this.child.stdout, out],
      [this.child.stderr, err],
    ] as const) {
      stream.on("data", (chunk: Buffer) => {
        chunks.push(chunk);
        this.output += chunk;
      });
    }
    this.ended = new Promise((resolve) => {
      this.child.on("close", (status) => {
        const bytes = Buffer.concat(out);
        resolve({ status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() });
      });
    });
    onTestFinished(async () => {
      this.child.kill("SIGKILL");
      await this.ended;
    });
  }

  /** Waits until the output from an offset on matches. */
  waitFor(pattern: RegExp, from = 0): Promise<RegExpExecArray> {
    return eventually(() => {
      const match = pattern.exec(this.output.slice(from));
      if (!match) throw new Error(`${pattern} is not in:\n${this.output.slice(from).slice(-2000)}`);
      return match;
    }, 20);
  }

  /** As Ctrl-C. */
  stop(): Promise<Ended> {
    this.child.kill("SIGINT");
    return this.ended;
  }
}

/** Runs the command to its end. */
export function tapline(args: string[], options?: SpawnOptionsWithoutStdio): Promise<Ended> {
  return new TaplineProcess(args, options).ended;
}
