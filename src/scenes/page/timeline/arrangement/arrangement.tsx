import type { VNode } from "preact";
import { SCENE_TRACK } from "../../../../rkt/track-name.ts";
import { CLIP_MENU } from "../../commands/menus.ts";
import { Tool } from "../../icon.tsx";
import { SNAPS, type Snap } from "../../keys/grid.ts";
import { openMenu } from "../../menu.tsx";
import { toggle, useCell } from "../../state/cell.ts";
import { clips, selectedClip } from "../../state/clip-actions.ts";
import { topics } from "../../state/demo.ts";
import { seekRow } from "../../state/playhead.ts";
import { loop, markerDraft } from "../../state/range-actions.ts";
import { aligning, openDialog, selectedSlot, showCurves, snap } from "../../state/view.ts";
import { EditorBadge } from "../../taps/editor-badge.tsx";
import { axis, sheetWidth } from "../axis.ts";
import type { Point, Target } from "../drag.ts";
import { Surface } from "../surface.tsx";
import { handleWheel } from "../zoom.ts";
import { CLIPS, MARKS, MUSIC_TOP } from "./bands.ts";
import { clipsTarget } from "./clip-targets.ts";
import { drawArrangement } from "./draw-arrangement.ts";
import { musicShift, musicTarget } from "./music-targets.ts";
import { marksTarget, scrubTarget, snappedRowAt } from "./ruler-targets.ts";
import { carryScene, dropScene, leaveTimeline } from "./scene-drop.ts";

const FOLLOWS = [
  ...[axis, clips, selectedClip, selectedSlot, loop, markerDraft, aligning, musicShift],
  ...[topics.scenes, topics.markers, topics.music, topics.waveform],
];

function targetAt(point: Point): Target {
  if (point.y < MARKS[0]) return scrubTarget(point);
  if (point.y < CLIPS[0]) return marksTarget(point);
  return point.y < MUSIC_TOP ? clipsTarget(point) : musicTarget(point);
}

/** The menu acts at the playhead, so the playhead goes to where it was opened. */
function showMenu(point: Point, event: MouseEvent): void {
  if (event.button === 2) {
    const onClips = point.y >= CLIPS[0] && point.y < MUSIC_TOP;
    (onClips ? clipsTarget(point) : scrubTarget(point)).press();
    seekRow(selectedClip.value?.cut ? selectedClip.value.row : snappedRowAt(point));
  }
  openMenu(event, CLIP_MENU);
}

/** What belongs to the whole demo: the ruler, the loop and the markers, the clips and the music. */
export function Arrangement(): VNode {
  const { music } = useCell(topics.demo);
  const [aligns, curves] = [useCell(aligning), useCell(showCurves)];
  return (
    <div class="arrangement" data-aligning={aligns}>
      <div class="names">
        <div class="band" style={{ height: `${MARKS[1]}px` }}>
          <div class="segments">
            {["Keys", "Curves"].map((name, index) => (
              <button
                key={name}
                type="button"
                title={`${index === 0 ? "The dope sheet" : "The curve editor"} (C)`}
                aria-pressed={curves === (index === 1)}
                onClick={() => {
                  showCurves.value = index === 1;
                  document.getElementById("keys")?.focus();
                }}
              >
                {name}
              </button>
            ))}
          </div>
          <span class="spacer" />
          <select
            aria-label="Snap"
            title="What drags and nudges snap to (S). Hold Alt to drag by rows"
            value={useCell(snap)}
            onChange={({ currentTarget }) => {
              snap.value = currentTarget.value as Snap;
              currentTarget.blur();
            }}
          >
            {SNAPS.map((unit) => (
              <option key={unit} value={unit}>
                Snap: {unit}
              </option>
            ))}
          </select>
        </div>
        <div class="band" style={{ height: `${CLIPS[1] - CLIPS[0]}px` }}>
          <span class="band-name">Clips</span>
          <EditorBadge tracks={[SCENE_TRACK]} />
          <span class="spacer" />
          <Tool icon="bars" label="Insert or remove bars" shortcut="Shift B" onClick={() => openDialog("bars")} />
        </div>
        <div class="band">
          <button
            type="button"
            class="band-name"
            title="Music and tempo (Shift T)"
            onClick={() => openDialog("demo", "Music")}
          >
            {music?.split(/[/\\]/).at(-1) ?? <span class="quiet">Add music…</span>}
          </button>
          <span class="spacer" />
          {(music || aligns) && (
            <Tool
              icon="align"
              label="Align the beat grid with the music"
              pressed={aligns}
              onClick={() => toggle(aligning)}
            />
          )}
        </div>
        {aligns && (
          <p class="advice">
            Drag the music until its first beat is on a line. Then drag a late line's handle onto its beat.
          </p>
        )}
      </div>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: X does from the keyboard what a drop does. */}
      <div
        class="sheet"
        onDragEnter={carryScene}
        onDragOver={carryScene}
        onDragLeave={leaveTimeline}
        onDrop={dropScene}
      >
        <Surface
          id="clips"
          label="Ruler, clips and music"
          follows={FOLLOWS}
          draw={drawArrangement}
          targetAt={targetAt}
          onWheel={handleWheel}
          onMenu={showMenu}
          onResize={(width) => {
            sheetWidth.value = width;
          }}
        />
      </div>
    </div>
  );
}
