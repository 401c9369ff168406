import type { VNode } from "preact";
import { Tool } from "../icon.tsx";
import { useComputed } from "../state/cell.ts";
import { topics } from "../state/demo.ts";
import { rowOfKeyBeside } from "../state/key-actions.ts";
import { playheadRow, seekRow } from "../state/playhead.ts";
import { keepTap, keyStateOf, releaseTap, toggleKey } from "../state/set-tap.ts";
import { isKeyed, selectTap, type Tap, tracksOf } from "../state/taps.ts";
import { isEditors, keysChanged } from "../state/tracks.ts";

const SOURCES = [keysChanged, playheadRow, topics.overrides];

interface KeyButtonProps {
  readonly tap: Tap;
  readonly tabIndex?: number;
}

/** Filled on a key, blue where the tap has others, and pink where its value is held and waits to be keyed. */
export function KeyButton({ tap, tabIndex }: KeyButtonProps): VNode {
  const state = useComputed(SOURCES, () => keyStateOf(tap));
  const editors = useComputed(SOURCES, () => tracksOf(tap).some(isEditors));
  const does = state === "here" ? "Remove this key (K)" : "Key this value at the playhead (K)";
  return (
    <Tool
      icon="key"
      class={`key-button key-${state} ${editors ? "editors" : ""}`}
      label={`Key ${tap.name}`}
      title={editors ? "Its keys are in the Rocket editor" : does}
      pressed={state === "here"}
      tabIndex={tabIndex}
      onClick={() => toggleKey(tap)}
    />
  );
}

/** The key button, between arrows to the tap's other keys. With `settles`, a held tap has a tick and a cross there. */
export function KeyButtons({ tap, tabIndex, settles }: KeyButtonProps & { readonly settles?: boolean }): VNode {
  const held = useComputed(SOURCES, () => keyStateOf(tap) === "held") && settles;
  const keyed = useComputed(SOURCES, () => isKeyed(tap));
  const [previous, next] = [
    useComputed(SOURCES, () => rowOfKeyBeside([tap], -1) !== undefined),
    useComputed(SOURCES, () => rowOfKeyBeside([tap], 1) !== undefined),
  ];
  const arrow = (direction: number): VNode => (
    <Tool
      icon={direction < 0 ? "left" : "right"}
      class={keyed ? "" : "unused"}
      label={`${direction < 0 ? "Previous" : "Next"} key of ${tap.name}`}
      disabled={!(direction < 0 ? previous : next)}
      tabIndex={-1}
      onClick={() => {
        selectTap(tap);
        seekRow(rowOfKeyBeside([tap], direction) ?? playheadRow.value);
      }}
    />
  );
  const keep = `Keep ${tap.name} as ${keyed ? "a key" : "its setting"}`;
  return (
    <span class="key-buttons" data-held={held}>
      {held ? <Tool icon="check" label={keep} onClick={() => keepTap(tap)} /> : arrow(-1)}
      <KeyButton tap={tap} tabIndex={tabIndex} />
      {held ? (
        <Tool icon="close" label={`Release ${tap.name}`} shortcut="Esc" onClick={() => releaseTap(tap)} />
      ) : (
        arrow(1)
      )}
    </span>
  );
}
