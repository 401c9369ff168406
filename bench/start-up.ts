// The player's time to its first frame against a bare `node`, and its peak memory through the whole bundled demo.
// With --against FOLDER, the build in that folder takes turns with this one.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { packagePath } from "../src/support/package-path.ts";
import { FULL_HD, TAPLINE } from "./support/frame-rate.ts";
import { median } from "./support/statistics.ts";

const { values: options } = parseArgs({ options: { quick: { type: "boolean" }, against: { type: "string" } } });
const DEMO = join(options.against ?? packagePath(), "demos", "first-light");
const PLAY = ["play", DEMO, `--video=mem,size=${FULL_HD},fps=60`, "--audio=mem"];
const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

// Loading extra certificates would add the same large delay to both sides, and flatter the ratio.
delete process.env.NODE_EXTRA_CA_CERTS;

async function millisecondsToOutput(words: string[]): Promise<number> {
  const start = performance.now();
  const child = spawn(process.execPath, words, { stdio: ["ignore", "pipe", "ignore"] });
  await once(child.stdout, "data");
  const milliseconds = performance.now() - start;
  child.stdout.resume();
  child.kill("SIGKILL");
  await once(child, "close");
  return milliseconds;
}

// The contexts are first printed when the first frame has been drawn.
const firstFrame = (script: string): Promise<number> =>
  millisecondsToOutput([script, ...PLAY, "--print-module-contexts"]);

const bare: number[] = [];
const first: number[] = [];
const other: number[] = [];
for (let round = 0; round < 31; round++) {
  bare.push(await millisecondsToOutput(["-e", 'require("fs").writeSync(1, "up")']));
  first.push(await firstFrame(TAPLINE));
  if (options.against) other.push(await firstFrame(join(options.against, "dist", "tapline.js")));
}
const ratio = (median(first) / median(bare)).toFixed(1);
console.log(
  `First frame after ${median(first).toFixed(0)} ms, ${ratio} times a bare node (${median(bare).toFixed(0)} ms)`,
);
if (options.against) console.log(`That is ${(median(first) / median(other)).toFixed(2)} times the other build's time`);

if (!options.quick) {
  const player = spawn(process.execPath, ["--import", PRINT_PEAK, TAPLINE, ...PLAY], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [kibibytes] = await once(player.stdout, "data");
  console.log(`Peak memory through the demo: ${(Number(String(kibibytes)) / 1024).toFixed(0)} MiB`);
}
