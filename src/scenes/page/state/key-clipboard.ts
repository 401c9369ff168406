import { counted } from "../../../support/counted.ts";
import { rowsIn } from "../keys/grid.ts";
import { type Keys, NO_KEYS } from "../keys/key-list.ts";
import { extentOf, overwrite, repeated, selectedKeys, shifted, sizeOf, union } from "../keys/selection.ts";
import { Cell } from "./cell.ts";
import { refusal, topics } from "./demo.ts";
import { apply, deleteSelected, selection } from "./key-actions.ts";
import { notify } from "./notices.ts";
import { playheadRow, tempo } from "./playhead.ts";
import { selectedTap, type Tap, taps, tracksOf } from "./taps.ts";
import { keysOf } from "./tracks.ts";

interface CopiedTap {
  /** Its place within its scene, by which it is found in another. */
  readonly place: string;
  /** The keys of each part, from row 0. */
  readonly parts: readonly Keys[];
}

export const clipboard = new Cell<readonly CopiedTap[]>([]);

function placeOf({ id }: Tap): string {
  return id.slice(topics.scene.value?.form.path?.length);
}

export function copySelected(): void {
  const extent = extentOf(selection.value);
  if (!extent) return;
  const keys = selectedKeys(selection.value, keysOf);
  clipboard.value = taps.value
    .filter((tap) => tracksOf(tap).some((track) => keys.has(track)))
    .map((tap) => ({
      place: placeOf(tap),
      parts: tracksOf(tap).map((track) => shifted(keys.get(track) ?? NO_KEYS, -extent.from)),
    }));
  notify({ ok: true, message: `Copied ${counted(sizeOf(selection.value), "key")}.` });
}

export function cutSelected(): void {
  copySelected();
  deleteSelected();
}

/** Pastes at the playhead. One tap's keys go to the selected tap, and several taps' to the same taps of this scene. */
export function paste(): void {
  const added = new Map<string, Keys>();
  const missing: string[] = [];
  for (const { place, parts } of clipboard.value) {
    const tap = (clipboard.value.length === 1 && selectedTap.value) || taps.value.find((it) => placeOf(it) === place);
    if (!tap) missing.push(place.slice(1));
    const filled = parts.filter((keys) => keys.length > 0);
    for (const [index, track] of (tap ? tracksOf(tap) : []).entries()) {
      const keys = filled.length === 1 && parts.length !== tap?.parts.length ? filled[0] : parts[index];
      added.set(track, shifted(keys ?? NO_KEYS, playheadRow.value));
    }
  }
  apply(overwrite(added, keysOf));
  if (missing.length > 0) notify(refusal(`This scene has no ${missing.join(" or ")}, so those keys were not pasted.`));
}

/** The selection's length, rounded up to whole beats: how often it comes round unless the author says otherwise. */
export function periodOfSelection(): number {
  const extent = extentOf(selection.value);
  const beat = rowsIn("beat", tempo.value);
  return Math.max(1, Math.ceil(((extent?.to ?? 0) - (extent?.from ?? 0)) / beat)) * beat;
}

/** Repeats the selected keys `every` so many rows, up to and with the row `until`. */
export function repeatSelected(every: number, until: number): void {
  const originals = selection.value;
  const copies = Array.from(
    selectedKeys(originals, keysOf),
    ([track, keys]) => [track, repeated(keys, every, until)] as const,
  );
  const outcome = overwrite(new Map(copies), keysOf);
  apply({ ...outcome, selection: union(originals, outcome.selection) });
}

/** Adds one copy after the selection and selects it, so that doing it again carries the pattern on. */
export function duplicateSelectedKeys(): void {
  const period = periodOfSelection();
  const copies = Array.from(
    selectedKeys(selection.value, keysOf),
    ([track, keys]) => [track, shifted(keys, period)] as const,
  );
  apply(overwrite(new Map(copies), keysOf));
}
