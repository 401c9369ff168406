import { setImmediate } from "node:timers/promises";
import type { Picture, Size } from "../render/picture.ts";
import { FlashCounter } from "./flash-counter.ts";
import { planFrames } from "./frame-plan.ts";

export const FLASH_CHECK_SIZE: Size = { width: 192, height: 108 };

export interface FlashRequest {
  readonly from: number;
  readonly to: number;
  /** Draws at FLASH_CHECK_SIZE. */
  readonly draw: (seconds: number) => Promise<Picture>;
}

export interface FlashSpan {
  readonly from: number;
  readonly to: number;
  /** The most flashes in any one second of the span. */
  readonly perSecond: number;
}

const FPS = 60;
const MAX_FLASHES_PER_SECOND = 3;

/**
 * Finds the spans with more than three large flashes in a second, after WCAG 2's general and red flash thresholds.
 * The spans are in order and do not overlap. It is an aid for warning an audience, not a certified test.
 */
export async function findFlashes({ from, to, draw }: FlashRequest): Promise<FlashSpan[]> {
  if (to - from < 1 / FPS) return [];
  const plan = planFrames({ fps: { numerator: FPS, denominator: 1 }, from, to });
  const counter = new FlashCounter(FPS);
  const spans: FlashSpan[] = [];
  for (let frame = 0; frame < plan.count; frame++) {
    counter.add(await draw(plan.timeOf(frame)));
    // Lets Ctrl-C in.
    if (frame % FPS === 0) await setImmediate();
    const burst = counter.burstOver(MAX_FLASHES_PER_SECOND);
    if (!burst) continue;
    const span = { from: plan.timeOf(burst.first), to: plan.timeOf(burst.last + 1), perSecond: burst.flashes };
    const previous = spans.at(-1);
    if (previous && span.from <= previous.to) {
      const perSecond = Math.max(previous.perSecond, span.perSecond);
      spans[spans.length - 1] = { from: previous.from, to: Math.max(previous.to, span.to), perSecond };
    } else {
      spans.push(span);
    }
  }
  return spans;
}
