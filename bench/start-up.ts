// The player's time to its first frame against a bare `node`, and its peak memory through the whole bundled demo.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { packagePath } from "../src/support/package-path.ts";
import { FULL_HD, TAPLINE } from "./support/frame-rate.ts";
import { median } from "./support/statistics.ts";

const PLAY = [
  TAPLINE,
  "play",
  packagePath("demos", "first-light"),
  `--video=mem,size=${FULL_HD},fps=60`,
  "--audio=mem",
];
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

const bare: number[] = [];
const first: number[] = [];
for (let round = 0; round < 15; round++) {
  bare.push(await millisecondsToOutput(["-e", 'require("fs").writeSync(1, "up")']));
  // The contexts are first printed when the first frame has been drawn.
  first.push(await millisecondsToOutput([...PLAY, "--print-module-contexts"]));
}
const ratio = (median(first) / median(bare)).toFixed(1);
console.log(
  `First frame after ${median(first).toFixed(0)} ms, ${ratio} times a bare node (${median(bare).toFixed(0)} ms)`,
);

if (!process.argv.includes("--quick")) {
  const player = spawn(process.execPath, ["--import", PRINT_PEAK, ...PLAY], { stdio: ["ignore", "pipe", "ignore"] });
  const [kibibytes] = await once(player.stdout, "data");
  console.log(`Peak memory through the demo: ${(Number(String(kibibytes)) / 1024).toFixed(0)} MiB`);
}
