import type { TapEntry } from "../../protocol.ts";
import { derive } from "./cell.ts";
import { ask, topics } from "./demo.ts";
import { keysChanged, keysOf } from "./tracks.ts";
import { selectedPipe, selectedSlot } from "./view.ts";

/** A tap with all its numbers: a vector or a colour has several parts, which are keyed as one. */
export interface Tap {
  readonly id: string;
  readonly name: string;
  readonly parts: readonly [TapEntry, ...TapEntry[]];
}

/** Until the server has answered a new selection, its topics are the last scene's, where no key must go. */
export const tapsAreStale = derive([topics.taps, topics.scene, selectedSlot], () => {
  const [scene, [first]] = [topics.scene.value, topics.taps.value];
  if (scene?.slot !== selectedSlot.value) return true;
  // The scene and its taps come in a message each.
  return first !== undefined && !first.path.startsWith(`${scene?.form.path}/`);
});

/** Resolves once the selected scene's taps and keys are at hand. Replies come in order, so any request will do. */
export async function tapsArrived(): Promise<void> {
  if (tapsAreStale.value) await ask({ type: "list" });
}

/** The selected scene's taps, or none while they are on their way. Whatever makes keys takes its taps from here. */
export const taps = derive([topics.taps, tapsAreStale], () => (tapsAreStale.value ? [] : groupTaps(topics.taps.value)));

export const selectedTap = derive([taps, selectedPipe], () =>
  taps.value.find(({ parts }) => parts.some(({ path }) => path === selectedPipe.value)),
);

let lastLanes: readonly Tap[] = [];

/** The taps on the timeline: those with keys, and then the selected one, so that it can be given its first. */
export const lanes = derive([taps, selectedTap, keysChanged], () => {
  const next = taps.value.filter(isKeyed);
  if (selectedTap.value && !next.includes(selectedTap.value) && taps.value.includes(selectedTap.value)) {
    next.push(selectedTap.value);
  }
  // The same list, while keys only move, redraws no component.
  if (next.length !== lastLanes.length || next.some((tap, index) => tap !== lastLanes[index])) lastLanes = next;
  return lastLanes;
});

function groupTaps(entries: readonly TapEntry[]): Tap[] {
  const groups = new Map<string, [TapEntry, ...TapEntry[]]>();
  for (const entry of entries) {
    const id = `${entry.context}/${entry.key}`;
    if (!groups.get(id)?.push(entry)) groups.set(id, [entry]);
  }
  return Array.from(groups, ([id, parts]) => {
    const name = nameOfPart(parts[0]);
    return { id, parts, name: parts.length > 1 ? name.replace(/\.\w+$/, "") : name };
  });
}

/** Such as `position.x`. */
export function nameOfPart({ path, context }: TapEntry): string {
  return path.slice(context.length + 1);
}

export function tracksOf({ parts }: Tap): string[] {
  return parts.map(({ track }) => track);
}

export function isKeyed({ parts }: Tap): boolean {
  return parts.some(({ track }) => keysOf(track).length > 0);
}

export function isWhole({ kind }: TapEntry): boolean {
  return kind === "int" || kind === "bool";
}

export function selectTap(tap: Tap | undefined): void {
  if (tap && tap.id !== selectedTap.value?.id) selectedPipe.value = tap.parts[0].path;
}
