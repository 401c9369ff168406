import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { packagePath } from "../../src/support/package-path.ts";

export const TAPLINE = packagePath("dist", "tapline.js");
export const FULL_HD = "1920x1080";

/** The frame rate of a build's `render --out null` on a 60 fps timeline, which leaves out the start-up. */
export function renderRate(program: string, ...words: string[]): number {
  const output = execFileSync(process.execPath, [program, "render", ...words, "--out=null", "--json"], {
    encoding: "utf8",
  });
  return (JSON.parse(output) as { fps: number }).fps;
}

/** Gives a function that measures a module's frame rate over about two seconds. */
export function ourMeter(module: string, ...flags: string[]): () => number {
  const measure = (frames: number): number =>
    renderRate(TAPLINE, `--module=${module}`, `--to=${frames / 60}`, ...flags);
  // At least six seconds of the timeline, so that a module which changes over time is seen in all its states.
  const frames = Math.max(360, Math.round(2 * measure(Math.max(40, Math.round(measure(30) / 3)))));
  return () => measure(frames);
}

/** rototiller's frame rate in each of so many seconds after its first, which includes its start-up. */
export async function peerRates(binary: string, module: string, seconds: number): Promise<number[]> {
  const words = [`--module=${module}`, `--video=mem,size=${FULL_HD}`, "--audio=mem", "--defaults", "--go"];
  const peer = spawn(binary, words, { stdio: ["ignore", "ignore", "pipe"] });
  await once(peer, "spawn");
  const closed = once(peer, "close");
  const rates: number[] = [];
  for await (const line of createInterface({ input: peer.stderr })) {
    const rate = /^FPS: (\d+)/.exec(line)?.[1];
    if (rate !== undefined && rates.push(Number(rate)) > seconds) break;
  }
  peer.kill("SIGKILL");
  await closed;
  if (rates.length <= seconds) throw new Error(`${binary} printed no frame rate for ${module}`);
  return rates.slice(1);
}
