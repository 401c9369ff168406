import { LATEST_SECONDS } from "../../protocol.ts";
import { SNAPS, type Snap } from "../keys/grid.ts";
import { Cell, derive, followAll } from "./cell.ts";
import { ask, connection, currentSlot, topics } from "./demo.ts";
import { remembered } from "./remembered.ts";

export interface TimeRange {
  readonly from: number;
  readonly to: number;
}

export type DialogName =
  "add" | "layer" | "wrap" | "transition" | "share" | "help" | "demo" | "repeat" | "bars" | "questions";

/** The timeline shows this much more than the demo, so that there is room to drop a scene after its end. */
const SPARE_ROOM = 1.08;

export const selectedSlot = new Cell<number | undefined>(undefined);
/** The path of one number of the selected tap. */
export const selectedPipe = new Cell<string | undefined>(undefined);
export const profiling = new Cell(false);
export const dialog = new Cell<DialogName | undefined>(undefined);
/** The label of the field that the dialog starts in, if that is not its first. */
export const dialogField = new Cell<string | undefined>(undefined);
/** Which panel a narrow window shows. */
export const panel = new Cell<"settings" | "taps">("settings");
/** Whether moving a control keys it. Every visit starts with it off, so that nothing is keyed by surprise. */
export const autoKey = new Cell(false);
export const snap = remembered<Snap>("snap", "beat", (stored) => SNAPS.includes(stored as Snap));
/** Whether the keys are shown as curves, rather than as a dope sheet. */
export const showCurves = new Cell(false);
/** Whether the music and the beat grid can be dragged against each other. */
export const aligning = new Cell(false);
/** Whether something on the timeline is being dragged. The scales stand still meanwhile. */
export const dragging = new Cell(false);
/** Undefined fits the whole demo. */
export const zoom = new Cell<TimeRange | undefined>(undefined);
/** The seconds that the demo and its music take. */
export const length = new Cell(30);

export const visibleRange = derive(
  [zoom, length],
  (): TimeRange => zoom.value ?? { from: 0, to: Math.min(LATEST_SECONDS, length.value * SPARE_ROOM) },
);

export function openDialog(name: DialogName, field?: string): void {
  dialogField.value = field;
  dialog.value = name;
}

/** Keeps the selection valid, and tells the server what this page is looking at. */
export function keepWatching(): void {
  // The page draws a track from its keys. Any other driver's curve is sampled by the server.
  const sampled = derive([selectedPipe, topics.taps], () => {
    return topics.taps.value.find(({ path, driver }) => path === selectedPipe.value && driver !== "track")?.path;
  });
  const watch = (): Promise<unknown> => {
    const [slot, path, waveform] = [selectedSlot.value, sampled.value, zoom.value !== undefined];
    return ask({ type: "watch", slot, path, waveform, profile: profiling.value, ...visibleRange.value });
  };
  followAll([connection, selectedSlot, sampled, profiling], watch);
  let scrolling = false;
  visibleRange.follow(async () => {
    if (scrolling) return;
    scrolling = true;
    for (let sent: TimeRange | undefined; sent !== visibleRange.value; await watch()) sent = visibleRange.value;
    scrolling = false;
  });
  followAll([currentSlot, topics.scenes], selectFirst);
  topics.taps.follow(() => {
    const taps = topics.taps.value;
    if (taps.some(({ path }) => path === selectedPipe.value)) return;
    selectedPipe.value = taps.find(({ driver }) => driver === "track" || driver === "signal")?.path;
  });
  followAll([topics.timeline, topics.music, topics.playhead, dragging], fitLength);
}

function selectFirst(): void {
  if (selectedSlot.value !== undefined || currentSlot.value < 0) return;
  const scenes = topics.scenes.value;
  selectedSlot.value = (scenes.find(({ slot }) => slot === currentSlot.value) ?? scenes[0])?.slot;
}

function fitLength(): void {
  if (dragging.value) return;
  const { spans, end } = topics.timeline.value;
  const { seconds } = topics.playhead.value;
  const content = Math.max(end ?? (spans.at(-1)?.from ?? 0) + 15, topics.music.value?.to ?? 0, 1) * 1.02;
  length.value = Math.min(LATEST_SECONDS, seconds > content * SPARE_ROOM ? Math.ceil(seconds / 30) * 30 : content);
}
