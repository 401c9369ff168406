import { LATEST_SECONDS } from "../../protocol.ts";
import { Cell } from "./cell.ts";
import { ask, connection, currentSlot, topics } from "./demo.ts";

export interface TimeRange {
  readonly from: number;
  readonly to: number;
}

export type DialogName = "add" | "transition" | "share" | "help";

export const selectedSlot = new Cell<number | undefined>(undefined);
export const selectedTap = new Cell<string | undefined>(undefined);
export const profiling = new Cell(false);
export const dialog = new Cell<DialogName | undefined>(undefined);
/** Which panel a narrow window shows. */
export const panel = new Cell<"settings" | "taps">("settings");
/** Undefined fits the whole demo. */
export const zoom = new Cell<TimeRange | undefined>(undefined);
/** The seconds that the timeline has when it fits the demo. */
export const length = new Cell(30);

export function visibleRange(): TimeRange {
  return zoom.value ?? { from: 0, to: length.value };
}

/** Keeps the selection valid, and tells the server what this page is looking at. */
export function keepWatching(): void {
  const watch = (): void => {
    const [slot, path] = [selectedSlot.value, selectedTap.value];
    void ask({ type: "watch", slot, path, profile: profiling.value, ...visibleRange() });
  };
  for (const cell of [connection, selectedSlot, selectedTap, profiling, zoom, length]) cell.follow(watch);
  currentSlot.follow(selectFirst);
  topics.scenes.follow(selectFirst);
  topics.taps.follow(() => {
    const taps = topics.taps.value;
    if (taps.some(({ path }) => path === selectedTap.value)) return;
    selectedTap.value = taps.find(({ driver }) => driver === "track" || driver === "signal")?.path;
  });
  for (const cell of [topics.timeline, topics.music, topics.playhead]) cell.follow(fitLength);
}

function selectFirst(): void {
  if (selectedSlot.value !== undefined || currentSlot.value < 0) return;
  const scenes = topics.scenes.value;
  selectedSlot.value = (scenes.find(({ slot }) => slot === currentSlot.value) ?? scenes[0])?.slot;
}

function fitLength(): void {
  const { spans, end } = topics.timeline.value;
  const { seconds } = topics.playhead.value;
  const content = Math.max(end ?? (spans.at(-1)?.from ?? 0) + 15, topics.music.value?.to ?? 0, 1) * 1.02;
  length.value = Math.min(LATEST_SECONDS, seconds > content ? Math.ceil(seconds / 30) * 30 : content);
}
