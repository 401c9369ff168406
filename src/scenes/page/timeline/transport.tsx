import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { bpmAt } from "../../../../rocket/tempo.ts";
import { CLIP_MENU } from "../commands/menus.ts";
import { formatTime } from "../format.ts";
import { Icon, Tool } from "../icon.tsx";
import { barAndBeat } from "../keys/grid.ts";
import { openMenu } from "../menu.tsx";
import { NumberField } from "../number-field.tsx";
import { toggle, useCell } from "../state/cell.ts";
import { goToKey } from "../state/key-actions.ts";
import { playheadRow, playing, position, seek, seekRow, tempo, togglePlay } from "../state/playhead.ts";
import { loop, toggleLoop, toggleMarker } from "../state/range-actions.ts";
import { autoKey, openDialog } from "../state/view.ts";
import { KeyFields } from "./key-fields.tsx";
import { zoomBy, zoomToFit, zoomToSelection } from "./zoom.ts";

export function Transport(): VNode {
  const [plays, keying] = [useCell(playing), useCell(autoKey)];
  return (
    <header class="panel-head transport">
      <Tool icon="start" label="Back to the start" shortcut="Home" onClick={() => seek(0)} />
      <Tool icon="previous-key" label="Previous key" shortcut="J" onClick={() => goToKey(-1)} />
      <Tool
        class="play"
        icon={plays ? "pause" : "play"}
        label={plays ? "Pause" : "Play"}
        shortcut="Space"
        onClick={togglePlay}
      />
      <Tool icon="next-key" label="Next key" shortcut="L" onClick={() => goToKey(1)} />
      <Tool icon="loop" label="Loop" shortcut="Shift O" pressed={useCell(loop) !== undefined} onClick={toggleLoop} />
      <Tool icon="marker" class="roomy" label="Add or remove a marker" shortcut="B" onClick={() => toggleMarker()} />
      <button
        type="button"
        class="auto-key"
        aria-label="Auto-key"
        aria-pressed={keying}
        title="Moving a control keys it at the playhead. During play, it is recorded (A)"
        onClick={() => toggle(autoKey)}
      >
        <Icon name="record" />
        {keying && plays ? "Recording" : "Auto-key"}
      </button>
      <Readings />
      <span class="spacer" />
      <KeyFields />
      <Tool icon="minus" class="roomy" label="Zoom out" shortcut="-" onClick={() => zoomBy(0.5)} />
      <Tool icon="plus" class="roomy" label="Zoom in" shortcut="+" onClick={() => zoomBy(2)} />
      <Tool icon="frame" label="Zoom to the selection" shortcut="F" onClick={zoomToSelection} />
      <Tool icon="fit" label="Fit the whole demo" shortcut="0" onClick={zoomToFit} />
      <Tool icon="more" label="More for the timeline" onClick={(event) => openMenu(event, CLIP_MENU)} />
    </header>
  );
}

function Readings(): VNode {
  const [row, now] = [useCell(playheadRow), useCell(tempo)];
  const [typing, setTyping] = useState(false);
  return (
    <>
      <span class="clock">{formatTime(useCell(position))}</span>
      {typing ? (
        <span class="reading">
          row{" "}
          <NumberField
            label="Go to row"
            text={String(row)}
            wholeFrom={0}
            focused
            onEnter={seekRow}
            onLeave={() => setTyping(false)}
          />
        </span>
      ) : (
        <button
          type="button"
          id="go-to-row"
          class="reading"
          title="Go to a row (Ctrl G)"
          onClick={() => setTyping(true)}
        >
          row <b id="row">{row}</b>
        </button>
      )}
      <span class="reading roomy">
        bar <b>{barAndBeat(row, now)}</b>
      </span>
      <button type="button" class="reading roomy" title="Music and tempo (Shift T)" onClick={() => openDialog("demo")}>
        <b>{bpmAt(row, now)}</b> bpm
      </button>
    </>
  );
}
