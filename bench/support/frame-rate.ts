import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { packagePath } from "../../src/support/package-path.ts";

export const TAPLINE = packagePath("dist", "tapline.js");
export const FULL_HD = "1920x1080";

/** The first second of the timeline, which holds the start-up. */
const FIRST_FRAMES = 60;

/**
 * Gives a function that measures our frame rate over about so many seconds, as `render --out null` on a 60 fps timeline.
 * The time of a render of only the first frames is taken off, as rototiller's start-up is.
 */
export function ourMeter(module: string, seconds = 2, ...flags: string[]): () => number {
  const time = (frames: number): number => {
    const words = ["render", `--module=${module}`, "--out=null", "--json", `--to=${frames / 60}`, ...flags];
    const output = execFileSync(process.execPath, [TAPLINE, ...words], { encoding: "utf8" });
    return frames / (JSON.parse(output) as { fps: number }).fps;
  };
  const startUp = time(FIRST_FRAMES);
  const trial = Math.max(2 * FIRST_FRAMES, Math.round(FIRST_FRAMES / startUp));
  // At least six seconds of the timeline, so that a module which changes over time is seen in all its states.
  const frames = Math.max(360, Math.round((seconds * trial) / time(trial)));
  return () => frames / (time(FIRST_FRAMES + frames) - startUp);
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
