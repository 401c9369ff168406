import { setImmediate } from "node:timers/promises";
import type { Picture } from "../render/picture.ts";
import { fract } from "../support/math.ts";
import { FLASH_CHECK_SIZE, FlashCounter, type FlashKind } from "./flashes/flash-counter.ts";

export { FLASH_CHECK_SIZE };

export interface FlashRequest {
  readonly from: number;
  readonly to: number;
  /** Draws at FLASH_CHECK_SIZE. */
  readonly draw: (seconds: number) => Promise<Picture>;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface FlashSpan {
  readonly from: number;
  readonly to: number;
  /** The most flashes in any one second of the span. */
  readonly perSecond: number;
  readonly kinds: readonly FlashKind[];
}

const FPS = 60;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** The area is measured after this many samples, for all of them together. */
const SAMPLES_A_MEASUREMENT = 12;

/**
 * Finds the spans that fail WCAG 2.3.1's general or red flash threshold. They are in order and do not overlap. It is an
 * aid for warning an audience, not a certified test.
 */
export async function findFlashes({ from, to, draw, onProgress }: FlashRequest): Promise<FlashSpan[]> {
  const times = sampleTimes(from, to);
  const counter = new FlashCounter();
  const spans: FlashSpan[] = [];
  let measuredAt = from;
  for (const [index, time] of times.entries()) {
    counter.add(await draw(time), time);
    if ((index + 1) % SAMPLES_A_MEASUREMENT !== 0 && index + 1 < times.length) continue;
    for (const { kind, ...burst } of counter.burstsSince(measuredAt)) {
      addSpan(spans, { ...burst, to: Math.min(to, burst.to + 1 / FPS), kinds: [kind] });
    }
    measuredAt = time;
    onProgress?.(index + 1, times.length);
    // Lets Ctrl-C in.
    await setImmediate();
  }
  return spans;
}

/**
 * Every frame of a 60 fps video, and one moment between each two. Those moments never repeat their place, so no rhythm
 * can keep in step with them and hide flashes that a screen of another rate would show.
 */
function sampleTimes(from: number, to: number): number[] {
  const frames = Array.from({ length: Math.max(0, Math.ceil((to - from) * FPS)) }, (_, frame) => frame);
  const times = frames.flatMap((frame) => [frame, frame + fract((frame + 1) * GOLDEN_RATIO)]);
  return times.map((frame) => from + frame / FPS).filter((time) => time < to);
}

function addSpan(spans: FlashSpan[], added: FlashSpan): void {
  const last = spans.at(-1);
  if (!last || added.from > last.to) {
    spans.push(added);
    return;
  }
  addSpan(spans, {
    from: Math.min((spans.pop() as FlashSpan).from, added.from),
    to: Math.max(last.to, added.to),
    perSecond: Math.max(last.perSecond, added.perSecond),
    kinds: [...new Set([...last.kinds, ...added.kinds])].sort(),
  });
}
