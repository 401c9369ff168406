import {
  BPM_RANGE,
  bpmOf,
  secondsAt,
  type TempoSection,
  tempoSections,
  withBpmAt,
} from "../../../../../rocket/tempo.ts";
import { clamp } from "../../../../support/math.ts";
import { Cell } from "../../state/cell.ts";
import { topics } from "../../state/demo.ts";
import { tempo } from "../../state/playhead.ts";
import { askInTurn } from "../../state/tracks.ts";
import { aligning, openDialog } from "../../state/view.ts";
import { type Axis, axis, tempoDraft } from "../axis.ts";
import type { Drag, Point, Target } from "../drag.ts";
import { gridRows } from "../paint.ts";
import { HANDLES_BOTTOM } from "./bands.ts";
import { rowInReach, scrubTarget } from "./ruler-targets.ts";

/** How many seconds later the music is drawn, while it is being dragged. */
export const musicShift = new Cell(0);

// The saved offset arrives as a moved waveform, which must not be moved again.
topics.music.follow(() => {
  musicShift.value = 0;
});

/** The grid lines that can be dragged to stretch the tempo. */
export function gridHandles(shown: Axis): number[] {
  return gridRows(shown, 28).filter((row) => row > 0 && row % shown.tempo.rpb === 0);
}

export function musicTarget(start: Point): Target {
  if (!aligning.value) return { ...scrubTarget(start), doubleClick: () => openDialog("demo") };
  const handle = start.y < HANDLES_BOTTOM ? rowInReach(gridHandles(axis.value), start, 8) : undefined;
  if (handle !== undefined) {
    return {
      cursor: "ew-resize",
      hint: "Drag this line onto its beat to set the tempo",
      press: () => stretch(start, handle),
    };
  }
  return { cursor: "grab", hint: "Drag the music until its first beat is on the grid", press: () => slide(start) };
}

function slide(start: Point): Drag {
  const before = topics.demo.value.musicOffset ?? 0;
  const offset = (): number => Number((before - musicShift.value).toFixed(3));
  const cancel = (): void => {
    musicShift.value = 0;
  };
  return {
    staysInView: true,
    move: ({ x }) => {
      musicShift.value = (x - start.x) / axis.value.pixelsASecond;
      return `The demo starts ${offset()} s into the music`;
    },
    drop: () => void askInTurn({ type: "configure", music_offset: offset() }).then(cancel),
    cancel,
  };
}

/** The start of the line's stretch of tempo stays, and the line follows the hand. */
function stretch(start: Point, row: number): Drag {
  const before = tempo.value;
  const section = tempoSections(before).findLast((it) => it.row < row) as TempoSection;
  const seconds = secondsAt(row, before) - section.seconds;
  const cancel = (): void => {
    tempoDraft.value = undefined;
  };
  return {
    staysInView: true,
    move: ({ x }) => {
      const stretched = Math.max(seconds / 4, seconds + (x - start.x) / axis.value.pixelsASecond);
      const bpm = clamp(Number(((section.bpm * seconds) / stretched).toFixed(2)), BPM_RANGE.min, BPM_RANGE.max);
      tempoDraft.value = withBpmAt(before, section.row, bpm);
      return `${bpm} bpm`;
    },
    drop: () => void askInTurn({ type: "configure", bpm: bpmOf(tempoDraft.value ?? before) }).then(cancel),
    cancel,
  };
}
