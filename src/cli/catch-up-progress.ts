import { printTime } from "../support/print-time.ts";

/** A log gets a line this often. A terminal's one line is rewritten at every step. */
const LOG_MILLISECONDS = 2000;

/** Says how far simulations have got towards a frame. Call it with 1 when they are there. */
export function catchUpProgress(): (seconds: number, share: number) => void {
  const { stderr } = process;
  let printedAt: number | undefined;
  return (seconds, share) => {
    if (share === 1) {
      if (stderr.isTTY && printedAt !== undefined) stderr.write("\r\x1b[K");
      printedAt = undefined;
      return;
    }
    const now = performance.now();
    printedAt ??= now;
    const text = `Simulating up to ${printTime(seconds)}: ${Math.floor(share * 100)}%`;
    if (stderr.isTTY) stderr.write(`\r${text}\x1b[K`);
    else if (now - printedAt >= LOG_MILLISECONDS) {
      printedAt = now;
      stderr.write(`${text}\n`);
    }
  };
}
