import { clamp } from "../../../support/math.ts";
import type { Command, Reply, SceneEntry } from "../../protocol.ts";
import { ask, topics } from "./demo.ts";
import { notify } from "./notices.ts";
import { seek } from "./playhead.ts";
import { askAfterKeys, askInTurn } from "./tracks.ts";
import { selectedSlot } from "./view.ts";

/** With no label, a shader, picture or clip goes by its file, since several would otherwise have one name. */
export function sceneName({
  label,
  module,
  settings,
}: Pick<SceneEntry, "label" | "module"> & { settings?: string }): string {
  return label ?? /^\w+\(file="?(?:[^",)]*\/)?([^",)]+)/.exec(settings ?? "")?.[1] ?? module;
}

function selectedScene(): SceneEntry | undefined {
  return topics.scenes.value.find(({ slot }) => slot === selectedSlot.value);
}

async function run(command: Command): Promise<Reply> {
  const reply = await askInTurn(command);
  if (reply.ok) notify(reply);
  return reply;
}

/** Adds a scene, selects it and pins it: the scene track cannot show it yet. A refusal is left to the caller. */
export async function addScene(command: Command): Promise<Reply> {
  const reply = await askAfterKeys(command);
  if (reply.ok && reply.slot !== undefined) {
    notify(reply);
    selectedSlot.value = reply.slot;
    await ask({ type: "pin", slot: reply.slot });
  }
  return reply;
}

export async function duplicateSelected(): Promise<void> {
  const scene = selectedScene();
  const reply = scene && (await addScene({ type: "duplicate", slot: scene.slot }));
  if (reply?.ok === false) notify(reply);
}

export function randomizeSelected(): void {
  const scene = selectedScene();
  if (scene) void run({ type: "randomize", slot: scene.slot, expected: scene.settings });
}

export async function removeSelected(): Promise<void> {
  const scene = selectedScene();
  if (scene && (await run({ type: "remove", slot: scene.slot, expected: scene.settings })).ok) selectNear(scene.slot);
}

/** Undoes or redoes, and selects the scene that changed. */
export async function travel(type: "undo" | "redo"): Promise<void> {
  const reply = await run({ type });
  if (reply.ok && reply.slot !== undefined) selectNear(reply.slot);
}

function selectNear(wanted: number): void {
  const scenes = topics.scenes.value;
  selectedSlot.value = (scenes.find(({ slot }) => slot >= wanted) ?? scenes.at(-1))?.slot;
}

export function selectNext(step: number): void {
  const scenes = topics.scenes.value;
  const index = scenes.findIndex(({ slot }) => slot === selectedSlot.value);
  selectedSlot.value = scenes[clamp(index + step, 0, scenes.length - 1)]?.slot;
}

export function togglePin(slot = selectedSlot.value): void {
  void ask(slot === undefined || slot === topics.demo.value.pinned ? { type: "unpin" } : { type: "pin", slot });
}

/** Puts a scene on show: by going to where it starts, or where the track never shows it, by pinning it. */
export function goToScene(slot = selectedSlot.value): void {
  if (slot === undefined) return;
  const span = topics.timeline.value.spans.find((candidate) => candidate.slot === slot);
  void ask(span ? { type: "unpin" } : { type: "pin", slot });
  if (span) void seek(span.from);
}
