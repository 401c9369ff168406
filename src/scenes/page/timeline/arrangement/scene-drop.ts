import { SCENE_TRACK } from "../../../../rkt/track-name.ts";
import { clipPlaced, placeScene } from "../../state/clip-actions.ts";
import { isEditors, KeyGesture } from "../../state/tracks.ts";
import { describeRow, pointOf, readout } from "../drag.ts";
import { rowInReach, snappedRowAt } from "./ruler-targets.ts";

/** A scene that is dropped this near a cut starts on it, and so takes that clip's place. */
const CUT_PIXELS = 8;

/** The scene that is being dragged from the list, and the gesture that shows where it would go. */
let carried: { readonly slot: number; readonly gesture: KeyGesture } | undefined;

export function pickUpScene(event: DragEvent, slot: number): void {
  carried = { slot, gesture: new KeyGesture() };
  // Firefox starts no drag that carries nothing.
  event.dataTransfer?.setData("application/x-tapline-scene", String(slot));
}

/** Takes the outline of the new clip away. */
export function leaveTimeline(): void {
  carried?.gesture.cancel();
  readout.value = undefined;
}

export function putDownScene(): void {
  leaveTimeline();
  carried = undefined;
}

function rowOfDrop(event: DragEvent): number {
  const point = pointOf(event, event.currentTarget as Element);
  const cuts = carried?.gesture.before(SCENE_TRACK).map(([row]) => row) ?? [];
  return rowInReach(cuts, point, CUT_PIXELS) ?? snappedRowAt(point);
}

export function carryScene(event: DragEvent): void {
  if (!carried) return;
  event.preventDefault();
  if (isEditors(SCENE_TRACK)) return;
  const { keys, row } = clipPlaced(carried.gesture.before(SCENE_TRACK), carried.slot, rowOfDrop(event));
  carried.gesture.show(new Map([[SCENE_TRACK, keys]]));
  readout.value = { x: event.clientX, y: event.clientY, text: describeRow(row) };
}

export function dropScene(event: DragEvent): void {
  if (!carried) return;
  event.preventDefault();
  const [slot, row] = [carried.slot, rowOfDrop(event)];
  putDownScene();
  void placeScene(slot, row);
}
