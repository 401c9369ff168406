// Frame rates of the modules that rototiller also has, at their default settings.
import { cpus } from "node:os";
import { Command } from "commander";
import { ourMeter, peerRates } from "./support/frame-rate.ts";
import { geometricMean, header, median, row } from "./support/statistics.ts";

const MODULES = (
  "blinds book checkers compose drizzle droste flow flui2d julia meta2d mixer moire montage pan pixbounce plasma " +
  "plato ray roto shapes snow sparkler spiro spokes stars strobe submit swab swarm voronoi"
).split(" ");

const command = new Command("npm run bench --")
  .argument("[module...]", "modules, or settings that both programs read", MODULES)
  .option(
    "--peer <path>",
    "a rototiller binary; given several builds, the fastest counts for each module",
    (path: string, earlier: string[]) => [...earlier, path],
    [],
  )
  .option("--rounds <n>", "turns of each program for each module", Number, 3)
  .parse();
const { peer: peers, rounds } = command.opts<{ peer: string[]; rounds: number }>();
const [modules] = command.processedArgs as [string[]];

async function compareWithPeers(): Promise<void> {
  console.log(header("Module", "tapline fps", "rototiller fps", "Ratio"));
  const ratios: number[] = [];
  for (const module of modules) {
    const measure = ourMeter(module);
    const ours: number[] = [];
    const builds = peers.map((path) => ({ path, rates: [] as number[] }));
    for (let round = 0; round < rounds; round++) {
      ours.push(measure());
      for (const { path, rates } of builds) rates.push(...(await peerRates(path, module)));
    }
    const theirs = Math.max(...builds.map(({ rates }) => median(rates)));
    const ratio = median(ours) / theirs;
    ratios.push(ratio);
    console.log(row(module, median(ours).toFixed(0), theirs.toFixed(0), ratio.toFixed(2)));
  }
  console.log(row("Geometric mean", "", "", geometricMean(ratios).toFixed(2)));
}

function compareWithClearing(): void {
  console.log(header("Module", "fps", "Frame time in clears"));
  const clear = ourMeter("blank(force=on)");
  for (const module of modules) {
    const measure = ourMeter(module);
    const turns = Array.from({ length: rounds }, () => ({ ours: measure(), clear: clear() }));
    const clears = median(turns.map((turn) => turn.clear / turn.ours));
    console.log(row(module, median(turns.map((turn) => turn.ours)).toFixed(0), clears.toFixed(1)));
  }
}

console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}, median of ${rounds}\n`);
if (peers.length > 0) await compareWithPeers();
else compareWithClearing();
