import type { Player } from "../session/player.ts";
import { report, reportOnce } from "../support/report.ts";
import type { DrawingOptions } from "./options.ts";
import { describeStream } from "./print-stream.ts";

/** Prints what goes wrong in a frame, and once a second the frame rate and the stream. Gives the way to stop. */
export function printStatus(player: Player, options: DrawingOptions): () => void {
  const warn = reportOnce();
  let frames = 0;
  let since = performance.now();
  let lastPrinted: string | undefined;
  const printStream = (): void => {
    const description = describeStream(player.show.stage, player.clock.now(), options);
    if (description === undefined || description === lastPrinted) return;
    lastPrinted = description;
    console.log(description);
  };
  player.drawn.subscribe(({ outcome }) => {
    frames++;
    if (lastPrinted === undefined && (options.printPipes || options.printModuleContexts)) printStream();
    for (const { path, message } of outcome.problems) warn(`${path}: ${message}`);
  });
  const timer = setInterval(() => {
    const now = performance.now();
    if (!process.stderr.isTTY) report(`FPS: ${Math.round((frames * 1000) / (now - since))}`);
    frames = 0;
    since = now;
    printStream();
  }, 1000);
  return () => clearInterval(timer);
}
