import { clamp } from "../../../support/math.ts";
import { topics } from "../state/demo.ts";
import { length, visibleRange, zoom } from "../state/view.ts";

const SHORTEST_SECONDS = 0.5;

function show(from: number, seconds: number): void {
  const start = clamp(from, 0, Math.max(0, length.value - seconds));
  zoom.value = seconds >= length.value ? undefined : { from: start, to: start + seconds };
}

/** The time `around` stays where it is on the screen. */
export function zoomBy(factor: number, around = topics.playhead.value.seconds): void {
  const { from, to } = visibleRange();
  const seconds = Math.max(SHORTEST_SECONDS, (to - from) / factor);
  show(around - clamp((around - from) / (to - from), 0, 1) * seconds, seconds);
}

/** By a share of what is visible. */
export function panBy(share: number): void {
  const { from, to } = visibleRange();
  show(from + share * (to - from), to - from);
}

/** Turns the page when the playhead leaves it. */
export function reveal(seconds: number): void {
  const { from, to } = visibleRange();
  if (seconds < from || seconds > to) show(seconds - (to - from) * 0.05, to - from);
}

export function zoomToFit(): void {
  zoom.value = undefined;
}
