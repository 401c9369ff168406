import type { KeyEntry, TapEntry } from "../../protocol.ts";
import { keepAsSetting } from "../form/edit-scene.ts";
import { type KeyChanges, keyAt, keyBeside, valueAt, withKeys } from "../keys/key-list.ts";
import { notify } from "./notices.ts";
import { hold, isHeld, type PipeValues, release, releaseOnceSaved, valueOfPipe } from "./overrides.ts";
import { playheadRow, playing, rowNow, seekRow } from "./playhead.ts";
import { dropTakes, finishAllTakes, finishTakes, record } from "./recorder.ts";
import { isKeyed, selectTap, type Tap, tracksOf } from "./taps.ts";
import { changeKeys, isEditors, keysOf } from "./tracks.ts";
import { autoKey } from "./view.ts";

const pathsOf = ({ parts }: Tap): string[] => parts.map(({ path }) => path);

/** The ids of the taps whose controls have been recorded since they were taken hold of. */
const recorded = new Set<string>();

autoKey.follow(finishAllTakes);

/** For a control that is still moving. The picture follows, and with auto-key on during play, it is recorded. */
export function moveTap(tap: Tap, values: PipeValues): void {
  if (autoKey.value && playing.value && !tracksOf(tap).some(isEditors)) {
    for (const part of tap.parts) if (part.path in values) record(part, values[part.path] as number);
    recorded.add(tap.id);
  } else recorded.delete(tap.id);
  void hold(values);
}

/**
 * Sets some or all parts of a tap, as any control does when it is let go. With auto-key on, the tap is keyed at the
 * playhead, or its recording is written. Otherwise it is held until it is keyed, kept or released.
 */
export async function setTap(tap: Tap, values: PipeValues, heldOn = true): Promise<void> {
  // A pause or the loop may have written the recording already. Letting go then adds nothing.
  if (recorded.delete(tap.id)) return finishTakes(pathsOf(tap), heldOn);
  const held = hold(values);
  await (autoKey.value ? keyTap(tap) : held);
}

/** A new key carries on the curve that it splits. A switch can only step. */
export function newKey({ track, kind }: TapEntry, row: number, value: number): KeyEntry {
  const keys = keysOf(track);
  const split = keyBeside(keys, row, 1) && keyBeside(keys, row, -1);
  return [row, value, (keyAt(keys, row) ?? split)?.[2] ?? (kind === "bool" ? 0 : 1)];
}

/** The tap's tracks with a key at a row: of the value that is held, or else of the one that plays there. */
export function withTapKeyed({ parts }: Tap, row: number): KeyChanges {
  return new Map(
    parts.map((part) => {
      const keys = keysOf(part.track);
      const played = isHeld(part.path) ? undefined : valueAt(keys, row);
      const value = played === undefined ? valueOfPipe(part.path) : Number(played.toPrecision(7));
      return [part.track, withKeys(keys, [newKey(part, row, value)])];
    }),
  );
}

/** Makes a tap's present value a key at the playhead. If that is refused, the value stays held. */
export function keyTap(tap: Tap): Promise<void> {
  const row = playing.value ? Math.round(rowNow()) : playheadRow.value;
  // Between two rows, the picture would not show the value that was keyed.
  if (!playing.value && rowNow() !== row) seekRow(row);
  selectTap(tap);
  return releaseOnceSaved(pathsOf(tap), changeKeys(withTapKeyed(tap, row)));
}

/** `held`: moved, and not kept yet. `here`: every part has a key at the playhead. `elsewhere`: it has other keys. */
export function keyStateOf(tap: Tap): "held" | "here" | "elsewhere" | "none" {
  if (pathsOf(tap).some(isHeld)) return "held";
  if (tracksOf(tap).every((track) => keyAt(keysOf(track), playheadRow.value))) return "here";
  return isKeyed(tap) ? "elsewhere" : "none";
}

/** Keys a tap at the playhead, or removes the key that is there. */
export async function toggleKey(tap: Tap): Promise<void> {
  if (playing.value || keyStateOf(tap) !== "here") return keyTap(tap);
  const without = (track: string): KeyEntry[] => keysOf(track).filter(([row]) => row !== playheadRow.value);
  await changeKeys(new Map(tracksOf(tap).map((track) => [track, without(track)])));
}

/** Keeps a held value where it will play: in the scene's settings, or since keys win over those, as a key. */
export async function keepTap(tap: Tap): Promise<void> {
  if (isKeyed(tap)) return keyTap(tap);
  const saving = keepAsSetting(
    tap.parts[0],
    pathsOf(tap).map((path) => valueOfPipe(path)),
  );
  const saved = saving.then((reply) => reply.ok);
  await releaseOnceSaved(pathsOf(tap), saved);
  if (!(await saved)) notify(await saving);
}

export function releaseTap(tap: Tap): Promise<void> {
  return release(pathsOf(tap));
}

/** Takes back a movement that was never let go, with what has been recorded of it. */
export function cancelMove(tap: Tap): Promise<void> {
  recorded.delete(tap.id);
  dropTakes(pathsOf(tap));
  return releaseTap(tap);
}
