import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { packagePath } from "../../src/support/package-path.ts";

export const TAPLINE = packagePath("dist", "tapline.js");
export const FULL_HD = "1920x1080";

/** Gives a function that measures our frame rate over about two seconds, as `render --out null` on a 60 fps timeline. */
export function ourMeter(module: string, ...flags: string[]): () => number {
  const measure = (frames: number): number => {
    const words = ["render", `--module=${module}`, "--out=null", "--json", `--to=${frames / 60}`, ...flags];
    const output = execFileSync(process.execPath, [TAPLINE, ...words], { encoding: "utf8" });
    return (JSON.parse(output) as { fps: number }).fps;
  };
  // At least six seconds of the timeline, so that a module which changes over time is seen in all its states.
  const frames = Math.max(360, Math.round(2 * measure(Math.max(120, Math.round(measure(40) / 2)))));
  return () => measure(frames);
}

/** rototiller's frame rates in its second and third seconds; the first includes its start-up. */
export async function peerRates(binary: string, module: string): Promise<number[]> {
  const words = [`--module=${module}`, `--video=mem,size=${FULL_HD}`, "--audio=mem", "--defaults", "--go"];
  const peer = spawn(binary, words, { stdio: ["ignore", "ignore", "pipe"] });
  await once(peer, "spawn");
  const closed = once(peer, "close");
  const rates: number[] = [];
  for await (const line of createInterface({ input: peer.stderr })) {
    const rate = /^FPS: (\d+)/.exec(line)?.[1];
    if (rate !== undefined && rates.push(Number(rate)) === 3) break;
  }
  peer.kill("SIGKILL");
  await closed;
  if (rates.length < 3) throw new Error(`${binary} printed no frame rate for ${module}`);
  return rates.slice(1);
}
