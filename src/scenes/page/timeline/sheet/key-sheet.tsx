import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { KEY_MENU } from "../../commands/menus.ts";
import { formatNumber, hexOfChannels } from "../../format.ts";
import { openMenu } from "../../menu.tsx";
import { useCell, useComputed } from "../../state/cell.ts";
import { clips } from "../../state/clip-actions.ts";
import { topics } from "../../state/demo.ts";
import { deselect, keysOfTaps, selection } from "../../state/key-actions.ts";
import { seekRow } from "../../state/playhead.ts";
import { loop } from "../../state/range-actions.ts";
import { takes } from "../../state/recorder.ts";
import { isKeyed, lanes, selectedTap, selectTap, type Tap, tracksOf } from "../../state/taps.ts";
import { keysChanged, savedTracks } from "../../state/tracks.ts";
import { selectedPipe, selectedSlot, showCurves } from "../../state/view.ts";
import { EditorBadge } from "../../taps/editor-badge.tsx";
import { KeyButtons } from "../../taps/key-buttons.tsx";
import { axis, snapRow } from "../axis.ts";
import type { Point } from "../drag.ts";
import { Surface } from "../surface.tsx";
import { handleWheel } from "../zoom.ts";
import { colorOfLane } from "./draw-plot.ts";
import { drawSheet } from "./draw-sheet.ts";
import { keyUnder, marquee, sheetTarget } from "./key-targets.ts";
import { comparedTaps, LANE_HEIGHT, plots, scrolled, sheetHeight } from "./plots.ts";

const FOLLOWS = [
  selectedPipe,
  axis,
  plots,
  keysChanged,
  selection,
  marquee,
  takes,
  clips,
  selectedSlot,
  loop,
  topics.markers,
];

/** On a key, the menu is about the selection. Elsewhere the playhead comes along, since a paste goes there. */
function showMenu(point: Point, event: MouseEvent): void {
  if (event.button === 2 && keyUnder(point)) sheetTarget(point).press();
  else if (event.button === 2) seekRow(snapRow(axis.value.rowAt(point.x), point));
  openMenu(event, KEY_MENU);
}

/** The selected scene's keys, as a dope sheet or as curves, beside the names of their taps. */
export function KeySheet(): VNode {
  const [shown, selected] = [useCell(lanes), useCell(selectedTap)];
  const [curves, compared] = [useCell(showCurves), useCell(comparedTaps)];
  const keyed = useComputed([lanes, keysChanged], () => lanes.value.some(isKeyed));
  const names = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    names.current?.querySelector("[data-selected=true]")?.scrollIntoView({ block: "nearest" });
  }, [selected?.id]);
  return (
    <div class="key-sheet">
      <div
        class="names scroll"
        ref={names}
        onScroll={({ currentTarget }) => {
          scrolled.value = currentTarget.scrollTop;
        }}
      >
        {shown.map((tap) => (
          <Lane key={tap.id} tap={tap} selected={tap.id === selected?.id} compared={curves && compared.has(tap.id)} />
        ))}
      </div>
      <div class="sheet">
        <Surface
          id="keys"
          label={curves ? "Curve editor" : "Dope sheet"}
          follows={FOLLOWS}
          draw={drawSheet}
          targetAt={sheetTarget}
          onMenu={showMenu}
          onWheel={(event) => {
            const { ctrlKey, metaKey, shiftKey, deltaX, deltaY } = event;
            const hidesLanes = !curves && shown.length * LANE_HEIGHT > sheetHeight.value;
            if (!hidesLanes || ctrlKey || metaKey || shiftKey || Math.abs(deltaX) > Math.abs(deltaY))
              handleWheel(event);
            else names.current?.scrollBy(0, deltaY);
          }}
          onResize={(_, height) => {
            sheetHeight.value = height;
          }}
        />
        {!keyed && (
          <p class="hint">This scene has no keys yet. Click the diamond beside a tap to key it at the playhead.</p>
        )}
      </div>
    </div>
  );
}

interface LaneProps {
  readonly tap: Tap;
  readonly selected: boolean;
  readonly compared: boolean;
}

function Lane({ tap, selected, compared }: LaneProps): VNode {
  const color = useComputed([lanes, showCurves, savedTracks], () => colorOfLane(tap));
  const choose = ({ shiftKey, detail }: MouseEvent): void => {
    const kept = shiftKey && selectedTap.value ? [...comparedTaps.value, selectedTap.value.id] : [];
    comparedTaps.value = new Set(kept);
    selectTap(tap);
    if (detail === 2) selection.value = keysOfTaps([tap]);
    else if (!shiftKey) deselect();
    document.getElementById("keys")?.focus();
  };
  return (
    <div
      class="lane"
      data-selected={selected}
      data-compared={compared}
      style={{ height: `${LANE_HEIGHT}px`, "--lane": color }}
    >
      <button
        type="button"
        class="lane-name"
        tabIndex={-1}
        title={`${tap.parts[0].track}\nDouble-click to select its keys. Shift-click to add it to the curve editor`}
        onClick={choose}
      >
        <span class="quiet">{tap.parts[0].moduleName}</span>
        <span>{tap.name}</span>
      </button>
      <EditorBadge tracks={tracksOf(tap)} />
      <LaneValue tap={tap} />
      <KeyButtons tap={tap} tabIndex={-1} />
    </div>
  );
}

function LaneValue({ tap: { parts } }: { readonly tap: Tap }): VNode {
  const color = parts[0].kind === "color";
  const text = useComputed([topics.values], () => {
    const values = parts.map(({ path }) => topics.values.value[path] ?? 0);
    if (color) return hexOfChannels(values);
    return values.map((value) => formatNumber(parts.length > 1 ? Number(value.toPrecision(2)) : value)).join(" ");
  });
  return color ? <span class="swatch" style={{ background: text }} /> : <span class="lane-value">{text}</span>;
}
