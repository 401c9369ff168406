import { rowsIn } from "../keys/grid.ts";
import * as clips from "../state/clip-actions.ts";
import { seek, stepRows, tempo, togglePlay } from "../state/playhead.ts";
import * as ranges from "../state/range-actions.ts";
import { openDialog, selectedSlot } from "../state/view.ts";
import { snapStep } from "../timeline/axis.ts";
import { zoomBy, zoomToFit, zoomToSelection } from "../timeline/zoom.ts";
import { type PageCommand, sign } from "./page-command.ts";

const inClips = { within: "#clips", repeats: true };

export const CLIPPING = {
  place: {
    keys: ["X"],
    does: "Cut to the selected scene here",
    run: () => clips.placeScene(),
    possible: () => selectedSlot.value !== undefined,
  },
  end: { keys: ["Shift X"], does: "End the demo here", run: clips.endHere },
  bars: { keys: ["Shift B"], does: "Insert or remove bars…", run: () => openDialog("bars") },
  focus: { keys: ["Shift V"], does: "Go into the clips", run: () => document.getElementById("clips")?.focus() },
  beside: {
    ...inClips,
    keys: ["Shift J", "Shift L"],
    does: "There, select a cut",
    run: (index) => clips.goToCut(sign(index)),
  },
  nudge: {
    ...inClips,
    keys: ["←", "→"],
    does: "Move the cut or the end",
    run: (index) => clips.nudgeCut(sign(index) * snapStep()),
    possible: () => clips.selectedClip.value?.cut === true,
  },
  remove: {
    within: "#clips",
    keys: ["Delete"],
    does: "Take the clip off the timeline",
    run: clips.removeClip,
    possible: () => clips.selectedClip.value !== undefined,
  },
} satisfies Record<string, PageCommand>;

const step = (keys: readonly string[], unit: "row" | "beat" | "bar"): PageCommand => ({
  keys,
  does: `Move a ${unit}`,
  run: (index) => stepRows(sign(index) * rowsIn(unit, tempo.value)),
  repeats: true,
});

export const PLAYING = {
  play: { keys: ["Space"], does: "Play or pause", run: togglePlay },
  row: step([",", "."], "row"),
  beat: step(["←", "→"], "beat"),
  bar: step(["Shift ←", "Shift →"], "bar"),
  start: { keys: ["Home"], does: "Back to the start", run: () => seek(0) },
  goTo: { keys: ["Ctrl G"], does: "Go to a row", run: () => document.getElementById("go-to-row")?.click() },
  loopFrom: { keys: ["I"], does: "Loop from here", run: ranges.loopFromHere },
  loopTo: { keys: ["O"], does: "Loop to here", run: ranges.loopToHere },
  loop: { keys: ["Shift O"], does: "Loop this clip, or stop looping", run: ranges.toggleLoop },
  mark: { keys: ["B"], does: "Add or remove a marker", run: () => ranges.toggleMarker() },
  marker: { keys: ["[", "]"], does: "Previous or next marker", run: (index) => ranges.goToMarker(sign(index)) },
  zoom: { keys: ["-", "+"], does: "Zoom", run: (index) => zoomBy(2 ** sign(index)) },
  frame: { keys: ["F"], does: "Zoom to the selection", run: zoomToSelection },
  fit: { keys: ["0"], does: "Fit the whole demo", run: zoomToFit },
  tempo: { keys: ["Shift T"], does: "Title, music and tempo…", run: () => openDialog("demo") },
} satisfies Record<string, PageCommand>;
