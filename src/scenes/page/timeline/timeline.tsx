import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { clamp } from "../../../support/math.ts";
import { formatTime } from "../format.ts";
import { useCell } from "../state/cell.ts";
import { playing, position } from "../state/playhead.ts";
import { remembered } from "../state/remembered.ts";
import { dragging, length } from "../state/view.ts";
import { Arrangement } from "./arrangement/arrangement.tsx";
import { axis } from "./axis.ts";
import { followDrag, readout } from "./drag.ts";
import { Overview } from "./overview.tsx";
import { KeySheet } from "./sheet/key-sheet.tsx";
import { Transport } from "./transport.tsx";
import { reveal } from "./zoom.ts";

/** The timeline's share of the window's height, in percent. */
const SHARE = { least: 24, usual: innerHeight > 900 ? 40 : 44, most: 75 };

const share = remembered("timeline", SHARE.usual, (stored) => typeof stored === "number");

export function Timeline(): VNode {
  return (
    <section class="timeline" aria-label="Timeline" style={{ "--share": useCell(share) }}>
      <Splitter />
      <Transport />
      <Overview />
      <div class="bands">
        <Arrangement />
        <KeySheet />
        <div class="over-sheets">
          <Playhead />
        </div>
      </div>
      <Readout />
    </section>
  );
}

function Splitter(): VNode {
  const resize = (percent: number): undefined => {
    share.value = clamp(Math.round(percent * 10) / 10, SHARE.least, SHARE.most);
  };
  return (
    <hr
      class="splitter"
      tabIndex={0}
      aria-label="Height of the timeline"
      aria-valuenow={useCell(share)}
      onDblClick={() => resize(SHARE.usual)}
      onPointerDown={(event) => {
        const line = event.currentTarget;
        const move = ({ y }: { y: number }): undefined =>
          resize(100 - (100 * (line.getBoundingClientRect().top + y)) / innerHeight);
        followDrag(event, line, { move, staysInView: true });
      }}
      onKeyDown={(event) => {
        if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
        event.preventDefault();
        resize(share.value + (event.key === "ArrowUp" ? 2 : -2));
      }}
    />
  );
}

function Playhead(): VNode {
  const [seconds, shown] = [useCell(position), useCell(axis)];
  const before = useRef(seconds);
  useEffect(() => {
    // During play, an author who has scrolled away is left there.
    const followed = before.current >= shown.range.from && before.current <= shown.range.to;
    if (!dragging.value && (!playing.value || followed)) reveal(seconds);
    before.current = seconds;
  }, [seconds]);
  return (
    <div
      class="playhead needle"
      role="slider"
      tabIndex={0}
      aria-label="Playhead"
      aria-valuemin={0}
      aria-valuemax={length.value}
      aria-valuenow={seconds}
      aria-valuetext={formatTime(seconds)}
      style={{ translate: `${clamp(Math.round(shown.xOfSeconds(seconds)), -20, shown.width + 20)}px` }}
    />
  );
}

function Readout(): VNode | null {
  const shown = useCell(readout);
  if (!shown) return null;
  // It is on the side of the pointer that has room for it.
  const x = shown.x > innerWidth - 260 ? `calc(${shown.x - 12}px - 100%)` : `${shown.x + 14}px`;
  return (
    <output class="readout" style={{ translate: `${x} ${shown.y - 32}px` }}>
      {shown.text}
    </output>
  );
}
