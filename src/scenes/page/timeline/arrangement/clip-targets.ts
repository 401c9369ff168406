import { SCENE_TRACK } from "../../../../rkt/track-name.ts";
import { clipAt, isEnd } from "../../keys/clips.ts";
import type { KeyChanges } from "../../keys/key-list.ts";
import type { KeysOf } from "../../keys/selection.ts";
import * as clipping from "../../state/clip-actions.ts";
import { deselect, reportReplaced } from "../../state/key-actions.ts";
import { playheadRow, seekRow } from "../../state/playhead.ts";
import { tapsArrived } from "../../state/taps.ts";
import { KeyGesture, mayEdit } from "../../state/tracks.ts";
import { openDialog } from "../../state/view.ts";
import { axis, snapRow } from "../axis.ts";
import { type Drag, describeRow, type Point, type Target } from "../drag.ts";
import { zoomToSelection } from "../zoom.ts";
import { rowInReach, scrubTarget } from "./ruler-targets.ts";

const { clips, selectedClip } = clipping;

export function clipsTarget(start: Point): Target {
  const cuts = clipping.movableCuts();
  const cut = rowInReach(cuts, start);
  if (cut !== undefined) return cutTarget(start, cut);
  const row = Math.max(0, axis.value.rowAt(start.x));
  const clip = clipAt(clips.value, row);
  if (!clip || isEnd(clip)) return scrubTarget(start);
  const movable = cuts.includes(clip.from) && (cuts.includes(clip.to) || !Number.isFinite(clip.to));
  return {
    cursor: movable ? "grab" : "default",
    doubleClick: zoomToSelection,
    press: () => {
      deselect();
      clipping.selectSceneOf(clip);
      selectedClip.value = { row: clip.from, cut: false };
      // The preview should show the scene that was picked.
      const click = (): void => {
        if (clipAt(clips.value, playheadRow.value)?.from !== clip.from) seekRow(Math.floor(row));
      };
      if (!movable) return { click };
      return { ...clipDrag(start, clip.from, (before, to) => clipping.clipMoved(before, clip, to)), click };
    },
  };
}

function cutTarget(start: Point, row: number): Target {
  const ends = isEnd(clipAt(clips.value, row));
  return {
    cursor: "ew-resize",
    hint: ends ? "Drag to move the end" : "Drag to move the cut. Double-click for a transition",
    doubleClick: ends ? undefined : () => openDialog("transition"),
    press: () => {
      deselect();
      clipping.selectCut(row);
      return { ...clipDrag(start, row, (before, to) => clipping.cutMoved(before, row, to)), click: () => seekRow(row) };
    },
  };
}

function clipDrag(
  start: Point,
  home: number,
  moved: (before: KeysOf, to: number) => { changes: KeyChanges; row: number },
): Drag {
  const gesture = new KeyGesture();
  const grip = axis.value.rowAt(start.x) - home;
  const [selected, pressedCut] = [selectedClip.value, selectedClip.value?.cut ?? false];
  let wanted = home;
  let allowed = true;
  const preview = (): ReturnType<typeof moved> | undefined => {
    const result = moved(gesture.before, wanted);
    allowed &&= mayEdit([SCENE_TRACK, ...result.changes.keys()]);
    if (allowed) gesture.preview(result.changes);
    return allowed ? result : undefined;
  };
  const cancel = (): void => {
    gesture.cancel();
    selectedClip.value = selected;
  };
  return {
    move: (point) => {
      wanted = snapRow(axis.value.rowAt(point.x) - grip, point, home);
      const row = preview()?.row;
      if (row === undefined) return undefined;
      selectedClip.value = { row, cut: pressedCut };
      return describeRow(row);
    },
    drop: async () => {
      // The press may have selected the scene, whose keys can arrive after the last move.
      await tapsArrived();
      const changes = preview()?.changes;
      if (!changes) return cancel();
      void gesture.commit();
      reportReplaced(gesture, changes);
    },
    cancel,
  };
}
