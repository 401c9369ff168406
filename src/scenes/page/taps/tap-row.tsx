import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { TapEntry } from "../../protocol.ts";
import { Icon } from "../icon.tsx";
import { useCell } from "../state/cell.ts";
import { midiControls } from "../state/midi.ts";
import { releaseTap } from "../state/set-tap.ts";
import { nameOfPart, selectTap, type Tap } from "../state/taps.ts";
import { selectedPipe } from "../state/view.ts";
import { KeyButtons } from "./key-buttons.tsx";
import { ColorControls, PartControls } from "./tap-controls.tsx";

/** A tap, with a line for each of its numbers and one key button for them all. A colour's are folded away at first. */
export function TapRow({ tap, selected }: { readonly tap: Tap; readonly selected: boolean }): VNode {
  const [first] = tap.parts;
  const isColor = first.kind === "color";
  const [unfolded, setUnfolded] = useState(false);
  const driver = (tap.parts.find((part) => part.driver === "override") ?? first).driver;
  return (
    <fieldset
      class="tap"
      aria-label={first.track}
      data-driver={driver}
      data-selected={selected}
      onFocusIn={() => selectTap(tap)}
      onPointerDown={() => selectTap(tap)}
      onKeyDown={({ key }) => key === "Escape" && releaseTap(tap)}
    >
      <div class="parts">
        {isColor && (
          <div class="part">
            <button
              type="button"
              class="tap-name"
              title={first.description}
              aria-expanded={unfolded}
              onClick={() => setUnfolded(!unfolded)}
            >
              <span class="ellipsis">{tap.name}</span>
              <Icon name="down" />
            </button>
            <ColorControls tap={tap} verb="Override" />
          </div>
        )}
        {(!isColor || unfolded) && tap.parts.map((part) => <Part key={part.path} tap={tap} part={part} />)}
      </div>
      <KeyButtons tap={tap} settles />
    </fieldset>
  );
}

function Part({ tap, part }: { readonly tap: Tap; readonly part: TapEntry }): VNode {
  const control = useCell(midiControls)[part.track];
  const select = (): void => {
    selectedPipe.value = part.path;
  };
  return (
    <div class="part" data-driver={part.driver} onFocusIn={select} onPointerDown={select}>
      <span class="tap-name" title={`${nameOfPart(part)}: ${part.description}`}>
        <span class="ellipsis">{tap.name}</span>
        <span class="suffix">{nameOfPart(part).slice(tap.name.length)}</span>
        {control && <Icon name="midi" />}
      </span>
      <PartControls tap={tap} part={part} verb="Override" />
    </div>
  );
}
