import type { VNode } from "preact";
import { clamp } from "../../../support/math.ts";
import { sceneColor } from "../format.ts";
import { clipAt, isEnd } from "../keys/clips.ts";
import { Cell, derive, useCell } from "../state/cell.ts";
import { clips, selectSceneOf } from "../state/clip-actions.ts";
import { topics } from "../state/demo.ts";
import { position, seekRow, tempo } from "../state/playhead.ts";
import { loop } from "../state/range-actions.ts";
import { length, selectedSlot, zoom } from "../state/view.ts";
import { Axis } from "./axis.ts";
import type { Point, Target } from "./drag.ts";
import { COLORS, drawWaveform, fill, spanOf } from "./paint.ts";
import { type Pen, Surface } from "./surface.tsx";
import { panTo } from "./zoom.ts";

const BAND_HEIGHT = 4;

const width = new Cell(1);
const whole = derive(
  [length, width, tempo],
  () => new Axis({ from: 0, to: length.value }, width.value, tempo.value, 0),
);

/** The whole demo at a glance, with the part that the timeline shows. */
export function Overview(): VNode {
  return (
    <div class="overview">
      <Surface
        id="timeline"
        label="Overview"
        follows={[whole, clips, zoom, loop, selectedSlot, topics.music, topics.markers]}
        draw={draw}
        targetAt={targetAt}
        onResize={(pixels) => {
          width.value = pixels;
        }}
      />
      <OverviewPlayhead />
    </div>
  );
}

function OverviewPlayhead(): VNode {
  return <div class="needle" style={{ translate: `${Math.round(useCell(whole).xOfSeconds(useCell(position)))}px` }} />;
}

function draw(pen: Pen, across: number, height: number): void {
  const axis = whole.value;
  fill(pen, COLORS.ground, 0, 0, across, height);
  for (const clip of clips.value.filter((it) => !isEnd(it))) {
    const [left, span] = spanOf(axis, clip.from, clip.to);
    const chosen = clip.slot === selectedSlot.value;
    fill(pen, sceneColor(clip.slot, 58, chosen ? 0.26 : 0.11), left, 0, span - 1, height);
    fill(pen, sceneColor(clip.slot, 62, chosen ? 1 : 0.55), left, height - BAND_HEIGHT, span - 1, BAND_HEIGHT);
  }
  pen.fillStyle = "#ffffff2e";
  drawWaveform(pen, axis, [topics.music.value], [2, height - BAND_HEIGHT - 2]);
  for (const row of topics.markers.value) fill(pen, COLORS.warm, Math.round(axis.xOf(row)), 0, 1, 7);
  if (loop.value) {
    const [left, span] = spanOf(axis, loop.value.from, loop.value.to);
    fill(pen, COLORS.live, left, 0, span, 2);
  }
  if (!zoom.value) return;
  const left = Math.round(axis.xOfSeconds(zoom.value.from));
  const right = clamp(Math.round(axis.xOfSeconds(zoom.value.to)), left + 3, across);
  fill(pen, `${COLORS.ground}59`, 0, 0, left, height);
  fill(pen, `${COLORS.ground}59`, right, 0, across, height);
  pen.strokeStyle = "#ffffff73";
  pen.beginPath();
  pen.roundRect(left + 0.5, 0.5, right - left - 1, height - 1, 3);
  pen.stroke();
}

function targetAt(start: Point): Target {
  const rowAt = ({ x }: Point): number => Math.round(whole.value.rowAt(clamp(x, 0, width.value)));
  const click = (): void => {
    seekRow(rowAt(start));
    selectSceneOf(clipAt(clips.value, rowAt(start)));
  };
  const [view, seconds] = [zoom.value, whole.value.secondsAt(start.x)];
  const pans = view && seconds >= view.from && seconds <= view.to && view.to - view.from < length.value;
  const move = (point: Point): undefined => {
    if (pans) panTo(view.from + whole.value.secondsAt(point.x) - seconds);
    else seekRow(rowAt(point));
  };
  return { cursor: pans ? "grab" : "col-resize", press: () => ({ click, move, staysInView: true }) };
}
