// How the compute-bound modules scale with threads and with the picture's size.
import { ourMeter } from "./support/frame-rate.ts";
import { header, median, row } from "./support/statistics.ts";

const ROUNDS = 3;
const modules = process.argv.length > 2 ? process.argv.slice(2) : ["ray", "swab", "julia", "meta2d", "plasma", "moire"];

console.log(header("Module", "Two threads over one", "3840x2160 over 1920x1080"));
for (const module of modules) {
  const one = ourMeter(module, "--threads=1");
  const two = ourMeter(module, "--threads=2");
  const large = ourMeter(module, "--threads=2", "--size=3840x2160");
  const turns = Array.from({ length: ROUNDS }, () => ({ one: one(), two: two(), large: large() }));
  const threads = median(turns.map((turn) => turn.two / turn.one));
  console.log(row(module, threads.toFixed(2), median(turns.map((turn) => turn.two / turn.large)).toFixed(2)));
}
