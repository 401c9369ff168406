import type { VNode } from "preact";
import type { KeyType } from "../../../../rocket/track.ts";
import { counted } from "../../../support/counted.ts";
import { CURVES } from "../../protocol.ts";
import { Tool } from "../icon.tsx";
import { extentOf, selectedKeys } from "../keys/selection.ts";
import { NumberField } from "../number-field.tsx";
import { useCell } from "../state/cell.ts";
import { nudge, selection, setCurve, setValue } from "../state/key-actions.ts";
import { keysChanged, keysOf } from "../state/tracks.ts";

const backToKeys = (): void => document.getElementById("keys")?.focus();

/** The row, the value and the curve of the selected keys. A field is empty where they differ. */
export function KeyFields(): VNode | null {
  useCell(keysChanged);
  const chosen = useCell(selection);
  const keys = [...selectedKeys(chosen, keysOf).values()].flat();
  const [first, extent] = [keys[0], extentOf(chosen)];
  if (!first || !extent) return null;
  const shared = (index: 1 | 2): number | undefined =>
    keys.every((key) => key[index] === first[index]) ? first[index] : undefined;
  const [value, curve] = [shared(1), shared(2)];
  return (
    <fieldset class="key-fields" aria-label="Selected keys">
      <span class="count">{counted(keys.length, "key")}</span>
      <span class="quiet">row</span>
      <NumberField
        label="Row of the keys"
        text={String(extent.from)}
        wholeFrom={0}
        onEnter={(row) => nudge({ rows: row - extent.from })}
        onDone={backToKeys}
      />
      <span class="quiet">value</span>
      <NumberField
        id="key-value"
        label="Value of the keys"
        text={value === undefined ? "" : String(Number(Number(value).toPrecision(7)))}
        placeholder="mixed"
        onEnter={setValue}
        onDone={backToKeys}
      />
      {CURVES.map((name, type) => (
        <Tool
          key={name}
          icon={name}
          label={`Curve: ${name}`}
          shortcut={String(type + 1)}
          pressed={curve === type}
          onClick={() => {
            setCurve(type as KeyType);
            backToKeys();
          }}
        />
      ))}
    </fieldset>
  );
}
