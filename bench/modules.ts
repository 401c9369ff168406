// Frame rates of the modules that rototiller also has, at settings that do the same work.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { Command } from "commander";
import { COMPARED_MODULES, equalWork } from "./support/equal-work.ts";
import { peerRates } from "./support/frame-rate.ts";
import { geometricMean, header, median, row } from "./support/statistics.ts";
import { steadyRate } from "./support/steady-rate.ts";

const command = new Command("npm run bench --")
  .argument("[module...]", "modules, or settings that both programs read", COMPARED_MODULES)
  .option(
    "--peer <path>",
    "a rototiller binary; given several builds, the fastest counts for each module",
    (path: string, earlier: string[]) => [...earlier, path],
    [],
  )
  .option("--rounds <n>", "turns of each program for each module", Number, 3)
  .option("--seconds <n>", "whole seconds that count in each turn", Number, 2)
  .option("--one-run <settings>", "measure one module once, and print its frame rate")
  .parse();
const options = command.opts<{ peer: string[]; rounds: number; seconds: number; oneRun?: string }>();
const { peer: peers, rounds, seconds, oneRun } = options;
const [modules] = command.processedArgs as [string[]];

/** Each turn is a new process, as rototiller's are. */
function meterOf(module: string): () => number {
  const words = [...process.argv.slice(1, 2), `--seconds=${seconds}`, `--one-run=${module}`];
  return () => Number(execFileSync(process.execPath, words, { encoding: "utf8" }));
}

async function compareWithPeers(): Promise<void> {
  console.log(
    header("Module", "tapline fps", "rototiller fps", "Ratio", "What still differs").replace(/--: \|$/, "--- |"),
  );
  const ratios: number[] = [];
  for (const module of modules) {
    const work = equalWork(module);
    const measure = meterOf(work.ours);
    const ours: number[] = [];
    const builds = peers.map((path) => ({ path, rates: [] as number[] }));
    for (let round = 0; round < rounds; round++) {
      ours.push(measure());
      for (const { path, rates } of builds) rates.push(...(await peerRates(path, module, seconds)));
    }
    const theirs = Math.max(...builds.map(({ rates }) => median(rates)));
    const ratio = median(ours) / theirs;
    ratios.push(ratio);
    console.log(row(module, median(ours).toFixed(0), theirs.toFixed(0), ratio.toFixed(2), work.differs));
  }
  console.log(row("Geometric mean", "", "", geometricMean(ratios).toFixed(2), ""));
}

function compareWithClearing(): void {
  console.log(header("Module", "fps", "Frame time in clears"));
  const clear = meterOf("blank(force=on)");
  for (const module of modules) {
    const measure = meterOf(equalWork(module).ours);
    const turns = Array.from({ length: rounds }, () => ({ ours: measure(), clear: clear() }));
    const clears = median(turns.map((turn) => turn.clear / turn.ours));
    console.log(row(module, median(turns.map((turn) => turn.ours)).toFixed(0), clears.toFixed(1)));
  }
}

if (oneRun) {
  console.log(String(await steadyRate(oneRun, seconds)));
} else {
  console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}, median of ${rounds}\n`);
  if (peers.length > 0) await compareWithPeers();
  else compareWithClearing();
}
