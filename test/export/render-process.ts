// A program for tests that need a process of their own: OUT SECONDS [SHARD]. It exits 130 on Ctrl-C, and at once on SIGTERM.
import { parseShard } from "../../src/export/frame-plan.ts";
import { gradient, painter, render } from "./fixtures.ts";

const [out, seconds, shard] = process.argv.slice(2);
const interrupt = new AbortController();
process.on("SIGINT", () => interrupt.abort());
process.on("SIGTERM", () => process.exit(143));
const paint = painter(gradient);
try {
  await render(out!, {
    to: Number(seconds),
    shard: shard ? parseShard(shard) : undefined,
    signal: interrupt.signal,
    draw(time) {
      if (time === 0) console.error("drawing");
      return paint(time);
    },
  });
} catch (error) {
  if (error !== interrupt.signal.reason) throw error;
  process.exitCode = 130;
}
