import { secondsAt, tempoSections } from "../../../../../rocket/tempo.ts";
import { formatTime, sceneColor } from "../../format.ts";
import { type Clip, isEnd } from "../../keys/clips.ts";
import { barAndBeat } from "../../keys/grid.ts";
import { sceneName } from "../../state/actions.ts";
import { clips, isTransition, selectedClip } from "../../state/clip-actions.ts";
import { topics } from "../../state/demo.ts";
import { loop, markerDraft } from "../../state/range-actions.ts";
import { aligning, selectedSlot } from "../../state/view.ts";
import { type Axis, axis as timeAxis } from "../axis.ts";
import { COLORS, drawGrid, drawLoopEdges, drawWaveform, fill, gridRows, MONO, SANS, spanOf, write } from "../paint.ts";
import type { Pen } from "../surface.tsx";
import { CLIPS, HANDLES_BOTTOM, MARKS, MUSIC_TOP, RULER } from "./bands.ts";
import { gridHandles, musicShift } from "./music-targets.ts";

/** The ruler, the loop and the markers, the clips, and the music. */
export function drawArrangement(pen: Pen, width: number, height: number): void {
  const axis = timeAxis.value;
  fill(pen, COLORS.ground, 0, 0, width, height);
  fill(pen, COLORS.panel, 0, 0, width, RULER[1]);
  drawGrid(pen, axis, MARKS[0], MUSIC_TOP);
  drawRuler(pen, axis);
  drawMusic(pen, axis, height);
  for (const clip of clips.value) drawClip(pen, axis, clip);
  const cut = selectedClip.value;
  if (cut?.cut) fill(pen, "#fff", Math.round(axis.xOf(cut.row)) - 1, CLIPS[0], 3, CLIPS[1] - CLIPS[0]);
  drawLoopEdges(pen, axis, MUSIC_TOP, height);
  drawMarks(pen, axis);
}

/** Bars as musicians count them, rows as the editor does, and the time. */
function drawRuler(pen: Pen, axis: Axis): void {
  const rows = gridRows(axis, 112);
  const times = rows.map((row) => secondsAt(row, axis.tempo));
  const decimals = (times[1] ?? 5) - (times[0] ?? 0) < 2 ? 2 : 0;
  pen.font = MONO;
  for (const row of gridRows(axis, 9)) fill(pen, "#ffffff1f", Math.round(axis.xOf(row)), RULER[1] - 3, 1, 3);
  for (const [index, row] of rows.entries()) {
    let x = Math.round(axis.xOf(row));
    fill(pen, "#ffffff38", x, 3, 1, RULER[1] - 3);
    x += 5;
    if (row % axis.tempo.rpb === 0)
      x += write(pen, COLORS.text, barAndBeat(row, axis.tempo).replace(/\.1$/, ""), x, 9) + 6;
    write(pen, COLORS.quiet, `r${row} ${formatTime(times[index] ?? 0, decimals)}`, x, 9);
  }
}

function drawMarks(pen: Pen, axis: Axis): void {
  const [top, bottom] = MARKS;
  if (loop.value) {
    const [left, width] = spanOf(axis, loop.value.from, loop.value.to);
    fill(pen, `${COLORS.live}3d`, left, top + 2, width, bottom - top - 3);
    for (const x of [left, left + width - 2]) fill(pen, COLORS.live, x, top + 2, 3, bottom - top - 3);
  }
  pen.fillStyle = COLORS.warm;
  for (const row of topics.markers.value) {
    const x = Math.round(axis.xOf(row === markerDraft.value?.from ? markerDraft.value.to : row)) + 0.5;
    pen.fill(new Path2D(`M${x - 4} ${top + 2}h8v6l-4 4l-4 -4z`));
  }
}

function drawClip(pen: Pen, axis: Axis, clip: Clip): void {
  const [left, width] = spanOf(axis, clip.from, clip.to);
  if (width === 0) return;
  const [top, height] = [CLIPS[0] + 2, CLIPS[1] - CLIPS[0] - 4];
  const middle = top + height / 2 + 0.5;
  pen.font = SANS;
  if (isEnd(clip)) {
    fill(pen, COLORS.quiet, left, top, 3, height);
    write(pen, COLORS.quiet, "End", Math.max(0, left) + 8, middle);
    return;
  }
  const { slot } = clip;
  const scene = topics.scenes.value.find((entry) => entry.slot === slot);
  const chosen = slot === selectedSlot.value;
  pen.save();
  pen.beginPath();
  pen.roundRect(left + 1, top, Math.max(1, width - 1), height, 4);
  pen.clip();
  fill(pen, COLORS.ground, left, top, width, height);
  fill(pen, scene ? sceneColor(slot, 56, chosen ? 0.66 : 0.27) : "#ffffff0d", left, top, width, height);
  if (selectedClip.value?.row === clip.from && !selectedClip.value.cut) {
    pen.strokeStyle = "#fff";
    pen.lineWidth = 2.5;
    pen.stroke();
  }
  if (isTransition(clip)) {
    pen.fillStyle = "#ffffff1c";
    pen.fill(new Path2D(`M${left} ${top + height}h${width}v${-height}z`));
  }
  const name = `${slot}  ${scene ? sceneName(scene) : "missing"}`;
  const label = [name + replayIn(clip, axis), name, String(slot)].find(
    (text) => pen.measureText(text).width < width - 8 || (width > 90 && text === name),
  );
  write(pen, chosen ? "#fff" : scene ? sceneColor(slot, 84) : COLORS.error, label ?? "", Math.max(0, left) + 7, middle);
  pen.restore();
}

/** What the clip's first ref with a time of its own plays, to follow its name. */
function replayIn(clip: Clip, { tempo }: Axis): string {
  const start = secondsAt(clip.from, tempo);
  const replay = topics.timeline.value.replays?.find(({ at }) => Math.abs(at - start) < 1e-6);
  if (!replay) return "";
  const print = (seconds: number): string => `${seconds < 0 ? "−" : ""}${formatTime(Math.abs(seconds), 1)}`;
  return `  · scene ${replay.slot} from ${print(replay.from)}${replay.to === undefined ? "" : ` to ${print(replay.to)}`}`;
}

function drawMusic(pen: Pen, axis: Axis, height: number): void {
  const top = aligning.value ? HANDLES_BOTTOM : MUSIC_TOP;
  pen.fillStyle = aligning.value ? "#5871a8" : "#343e55";
  drawWaveform(pen, axis, [topics.waveform.value, topics.music.value], [top + 2, height - 2], musicShift.value);
  drawGrid(pen, axis, MUSIC_TOP, height, aligning.value ? 7 : 1);
  pen.fillStyle = COLORS.text;
  for (const row of aligning.value ? gridHandles(axis) : []) {
    pen.beginPath();
    pen.roundRect(Math.round(axis.xOf(row)) - 3, MUSIC_TOP + 3, 7, 11, 2);
    pen.fill();
  }
  pen.font = MONO;
  for (const { row, bpm } of axis.tempo.changes ? tempoSections(axis.tempo) : []) {
    const [x, text] = [Math.round(axis.xOf(row)), `${bpm} bpm`];
    fill(pen, "#241d3d", x, top + 2, pen.measureText(text).width + 9, 14);
    fill(pen, COLORS.signal, x, top + 2, 1, height);
    write(pen, COLORS.signal, text, x + 5, top + 9.5);
  }
}
