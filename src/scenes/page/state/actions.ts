import { clamp } from "../../../support/math.ts";
import type { Command, Reply, SceneEntry } from "../../protocol.ts";
import { LATEST_SECONDS } from "../../protocol.ts";
import { ask, topics } from "./demo.ts";
import { notify } from "./notices.ts";
import { selectedSlot } from "./view.ts";

export function sceneName({ label, module }: Pick<SceneEntry, "label" | "module">): string {
  return label ?? module;
}

function selectedScene(): SceneEntry | undefined {
  return topics.scenes.value.find(({ slot }) => slot === selectedSlot.value);
}

async function run(command: Command): Promise<Reply> {
  const reply = await ask(command);
  notify(reply);
  return reply;
}

/** Adds a scene, selects it and pins it: the scene track cannot show it yet. A refusal is left to the caller. */
export async function addScene(command: Command): Promise<Reply> {
  const reply = await ask(command);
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
  if (span) seek(span.from);
}

export function togglePlay(): void {
  void ask({ type: topics.playhead.value.paused ? "play" : "pause" });
}

export function seek(seconds: number): void {
  void ask({ type: "seek", seconds: clamp(seconds, 0, LATEST_SECONDS) });
}

/** Moves to the next or last multiple of a number of beats. */
export function stepBeats(beats: number): void {
  const step = (Math.abs(beats) * 60) / topics.timeline.value.tempo.bpm;
  const { seconds, paused } = topics.playhead.value;
  // During play, the last multiple has only just gone by.
  const at = seconds / step - (paused || beats > 0 ? 0 : 0.5);
  seek((beats > 0 ? Math.floor(at + 1e-6) + 1 : Math.ceil(at - 1e-6) - 1) * step);
}
