import { secondsAt } from "../../../../rocket/tempo.ts";
import { clamp } from "../../../support/math.ts";
import { LATEST_SECONDS } from "../../protocol.ts";
import { extentOf } from "../keys/selection.ts";
import { clips } from "../state/clip-actions.ts";
import { keysOfTaps, selection } from "../state/key-actions.ts";
import { position, tempo } from "../state/playhead.ts";
import { lanes } from "../state/taps.ts";
import { length, selectedSlot, visibleRange, zoom } from "../state/view.ts";
import { axis } from "./axis.ts";

const SHORTEST_SECONDS = 0.5;
/** The view reaches this many times the demo's length, which leaves room to make it longer. */
const REACH = 3;

function show(from: number, wanted: number): void {
  const reach = Math.min(LATEST_SECONDS, Math.max(length.value * REACH, visibleRange.value.to));
  const seconds = clamp(wanted, SHORTEST_SECONDS, reach);
  const start = clamp(from, 0, reach - seconds);
  zoom.value = { from: start, to: start + seconds };
}

/** The time `around` stays where it is on the screen. */
export function zoomBy(factor: number, around = position.value): void {
  const { from, to } = visibleRange.value;
  const seconds = Math.max(SHORTEST_SECONDS, (to - from) / factor);
  show(around - clamp((around - from) / (to - from), 0, 1) * seconds, seconds);
}

export function panTo(seconds: number): void {
  const { from, to } = visibleRange.value;
  if (Math.max(0, seconds) !== from) show(seconds, to - from);
}

export function panBy(pixels: number): void {
  panTo(visibleRange.value.from + pixels / axis.value.pixelsASecond);
}

/** Turns the page when the playhead leaves it. */
export function reveal(seconds: number): void {
  const { from, to } = visibleRange.value;
  if (zoom.value && (seconds < from || seconds > to)) panTo(seconds - (to - from) * 0.05);
}

export function zoomToFit(): void {
  zoom.value = undefined;
}

/** Fills the view with the selected keys, or else with the selected scene's clips and keys. */
export function zoomToSelection(): void {
  const chosen = extentOf(selection.value);
  const ranges =
    chosen && chosen.to > chosen.from
      ? [chosen]
      : [...clips.value.filter(({ slot }) => slot === selectedSlot.value), extentOf(keysOfTaps(lanes.value)) ?? []];
  const rows = ranges.flat().flatMap(({ from, to }) => (Number.isFinite(to) ? [from, to] : [from]));
  const [from, to] = [secondsAt(Math.min(...rows), tempo.value), secondsAt(Math.max(...rows), tempo.value)];
  if (to > from) show(from - (to - from) * 0.06, (to - from) * 1.12);
}

/** Scrolling zooms around the pointer. Sideways, or with Shift, it pans. */
export function handleWheel(event: WheelEvent): void {
  event.preventDefault();
  const { deltaX, deltaY, shiftKey, offsetX } = event;
  if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) panBy(deltaX || deltaY);
  else zoomBy(2 ** (-deltaY / 300), axis.value.secondsAt(offsetX));
}
