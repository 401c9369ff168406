import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { rowAt, secondsAt } from "../../../../rocket/tempo.ts";
import { clamp } from "../../../support/math.ts";
import { formatNumber, formatTime } from "../format.ts";
import { Tool } from "../icon.tsx";
import { seek, togglePlay } from "../state/actions.ts";
import { useCell } from "../state/cell.ts";
import { topics } from "../state/demo.ts";
import { length, selectedSlot, selectedTap, type TimeRange, visibleRange, zoom } from "../state/view.ts";
import { drawTimeline, RULER_HEIGHT, SPANS_BOTTOM } from "./draw-timeline.ts";
import { panBy, reveal, zoomBy, zoomToFit } from "./zoom.ts";

export function Timeline(): VNode {
  const [timeline, scenes] = [useCell(topics.timeline), useCell(topics.scenes)];
  const [music, curve, selected] = [useCell(topics.music), useCell(topics.curve), useCell(selectedSlot)];
  const [zoomed, whole] = [useCell(zoom), useCell(length)];
  const [layouts, setLayouts] = useState(0);
  const canvas = useRef<HTMLCanvasElement>(null);
  const range = visibleRange();
  useEffect(() => {
    const redraw = (): void => setLayouts((count) => count + 1);
    if (canvas.current) new ResizeObserver(redraw).observe(canvas.current);
    document.fonts.addEventListener("loadingdone", redraw);
  }, []);
  useEffect(() => {
    if (canvas.current) drawTimeline(canvas.current, { timeline, scenes, music, curve, selected, range });
  }, [timeline, scenes, music, curve, selected, zoomed, whole, layouts]);

  const timeAt = ({ offsetX }: MouseEvent): number =>
    range.from + clamp(offsetX / (canvas.current?.clientWidth ?? 1), 0, 1) * (range.to - range.from);
  // On whole rows, where the editor's cursor can follow exactly.
  const scrub = (event: MouseEvent): void =>
    seek(secondsAt(Math.round(rowAt(timeAt(event), timeline.tempo)), timeline.tempo));
  return (
    <section class="timeline" aria-label="Timeline">
      <Transport />
      <div class="sheet">
        <canvas
          id="timeline"
          ref={canvas}
          onPointerDown={(event) => {
            if (event.button !== 0) return;
            event.currentTarget.setPointerCapture(event.pointerId);
            scrub(event);
            if (event.offsetY < RULER_HEIGHT || event.offsetY > SPANS_BOTTOM) return;
            const slot = timeline.spans.findLast(({ from }) => from <= timeAt(event))?.slot;
            if (scenes.some((scene) => scene.slot === slot)) selectedSlot.value = slot;
          }}
          onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && scrub(event)}
          onWheel={(event) => {
            event.preventDefault();
            const { deltaX, deltaY, shiftKey, currentTarget } = event;
            if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) panBy((deltaX || deltaY) / currentTarget.clientWidth);
            else zoomBy(2 ** (-deltaY / 300), timeAt(event));
          }}
        />
        <Playhead range={range} />
      </div>
    </section>
  );
}

function Playhead({ range: { from, to } }: { readonly range: TimeRange }): VNode {
  const { seconds, paused } = useCell(topics.playhead);
  const before = useRef(seconds);
  useEffect(() => {
    // During play, an author who has scrolled away is left there.
    if (paused || (before.current >= from && before.current <= to)) reveal(seconds);
    before.current = seconds;
  }, [seconds]);
  return (
    <div
      class="playhead"
      role="slider"
      tabIndex={0}
      aria-label="Playhead"
      aria-valuemin={0}
      aria-valuemax={length.value}
      aria-valuenow={seconds}
      aria-valuetext={formatTime(seconds)}
      style={{ left: `${clamp((seconds - from) / (to - from), -0.1, 1.1) * 100}%` }}
    />
  );
}

function Transport(): VNode {
  const { seconds, paused } = useCell(topics.playhead);
  const { tempo } = useCell(topics.timeline);
  const path = useCell(selectedTap);
  const tap = useCell(topics.taps).find((candidate) => candidate.path === path);
  const value = useCell(topics.values)[path ?? ""];
  const row = Math.floor(rowAt(seconds, tempo));
  const beat = Math.floor(row / tempo.rpb);
  return (
    <header class="panel-head transport">
      <Tool icon="start" label="Back to the start" shortcut="Home" onClick={() => seek(0)} />
      <Tool
        class="play"
        icon={paused ? "play" : "pause"}
        label={paused ? "Play" : "Pause"}
        shortcut="Space"
        onClick={togglePlay}
      />
      <span class="clock">{formatTime(seconds)}</span>
      <span class="reading">
        row <b id="row">{row}</b>
      </span>
      <span class="reading">
        bar <b>{`${Math.floor(beat / 4) + 1}.${(beat % 4) + 1}`}</b>
      </span>
      <span class="reading tempo">
        <b>{tempo.bpm}</b> bpm
      </span>
      <span class="spacer" />
      {tap && (
        <span class="legend" title={tap.track}>
          <span>
            <bdi>{tap.track}</bdi>
          </span>
          <b>{formatNumber(value ?? 0)}</b>
        </span>
      )}
      <Tool icon="minus" label="Zoom out" shortcut="-" onClick={() => zoomBy(0.5)} />
      <Tool icon="plus" label="Zoom in" shortcut="+" onClick={() => zoomBy(2)} />
      <Tool icon="fit" label="Fit the whole demo" shortcut="0" onClick={zoomToFit} />
    </header>
  );
}
