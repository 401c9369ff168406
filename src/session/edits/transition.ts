import { isTransition } from "../../rkt/is-transition.ts";
import { END_SCENE } from "../../rkt/rkt-settings.ts";
import { SCENE_TRACK } from "../../rkt/track-name.ts";
import { printText } from "../../settings/print.ts";
import { InputError } from "../../support/errors.ts";
import { quoted } from "../../support/nearest.ts";
import type { Draft } from "./draft.ts";
import type { EditResult, SceneEdit } from "./edit.ts";
import { checkedRow } from "./key-edits.ts";
import { addScene } from "./scene-edits.ts";

const BEATS_A_BAR = 4;

type Transition = SceneEdit & { readonly type: "transition" };

/** Adds a mixer or a shader of two refs. It keys what it can, and says how to key the rest: an editor cannot be sent keys. */
export function addTransition(draft: Draft, edit: Transition): EditResult {
  const { from, to, style = "blend", row, rows = BEATS_A_BAR * draft.sequencer.tempo.rpb } = edit;
  const refTo = (slot: number): string => {
    const setup = draft.scenes.get(slot);
    if (!setup) throw new InputError(`There is no scene ${slot}. A transition needs two scenes that exist.`);
    return `ref(scene=${printText(setup.label ?? String(slot))})`;
  };
  if (from === to) throw new InputError("A transition needs two different scenes.");
  const isShader = style.includes(".");
  const settings = isShader
    ? `shader(file=${printText(style)}, inputs=[${refTo(from)}, ${refTo(to)}])`
    : `mixer(style=${printText(style)}, a_module=${refTo(from)}, b_module=${refTo(to)})`;
  const { slot } = addScene(draft, { settings });
  if (!isTransition(draft.sceneAt(slot))) {
    throw new InputError(`${quoted(style)} is not a transition. Give a shader with a function transition(uv).`);
  }
  const tap = isShader ? "progress" : "T";
  const position = draft.tracksOf(slot).find((name) => name.split(/[:/]/).at(-1) === tap) ?? tap;
  const result = { slot, message: `Added scene ${slot}, a transition from scene ${from} to scene ${to}.` };
  if (row === undefined) {
    const tracksToKey = [
      { track: SCENE_TRACK, advice: `${slot} where it starts and ${to} where it ends` },
      { track: position, advice: "0, linear, where it starts and 1 where it ends" },
    ];
    return { ...result, tracksToKey };
  }
  const end = checkedRow(row + rows);
  draft.checkTrack(position);
  draft.setKey(position, { row, value: 0, type: 1 });
  draft.setKey(position, { row: end, value: 1, type: 0 });
  if (draft.keys.ownerOf(SCENE_TRACK) === "editor") {
    return {
      ...result,
      tracksToKey: [{ track: SCENE_TRACK, advice: `${slot} at row ${row} and ${to} at row ${end}` }],
    };
  }
  cutTo(draft, slot, edit, row, end);
  return result;
}

/** Shows the transition from `start` to `end`, in place of the cut between its scenes. */
function cutTo(draft: Draft, slot: number, { from, to }: Transition, start: number, end: number): void {
  const cut = (row: number, value: number): void => draft.setKey(SCENE_TRACK, { row, value, type: 0 });
  const [first] = draft.keysIn(SCENE_TRACK);
  for (const { row, value } of draft.keysIn(SCENE_TRACK, start, end - 1)) {
    if (value === from || value === to) draft.removeKey(SCENE_TRACK, row);
    else {
      const what = value === END_SCENE ? "the demo ends" : `scene ${value} starts`;
      throw new InputError(`${what} at row ${row}, inside the transition. Make it shorter, or move it.`);
    }
  }
  // A track's first key also holds for the rows before it.
  if (start > 0 && (first?.row ?? start) >= start) cut(0, first?.value ?? from);
  cut(start, slot);
  if (!draft.keyAt(SCENE_TRACK, end)) cut(end, to);
}
