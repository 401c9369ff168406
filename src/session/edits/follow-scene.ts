import { resolveScene } from "../../rkt/demo/demo.ts";
import { followEdit, type SceneEdit } from "../../rkt/follow/follow-edit.ts";
import { UnclearEdit } from "../../rkt/follow/questions.ts";
import { writeRecords } from "../../rkt/follow/write-records.ts";
import type { Draft } from "./draft.ts";

/** Gives a slot new settings, with the records and the changes to refs that keep each module's keys and seed. */
export function setAndFollow(
  draft: Draft,
  slot: number,
  settings: string,
  how: Pick<SceneEdit, "answers" | "byPlace"> = {},
): void {
  const before = new Map(draft.scenes);
  draft.setScene(slot, settings);
  const after = new Map(draft.scenes);
  const { scenes, questions, departed } = followEdit({
    ...{ ...how, before, after, tracks: draft.currentTracks() },
    departed: how.byPlace ? [] : draft.departed,
  });
  if (questions.length > 0) throw new UnclearEdit(questions);
  if (!how.byPlace) draft.departed = departed;
  for (const [at, setup] of scenes) {
    if (setup === after.get(at)) continue;
    const text = draft.textOf(at);
    draft.setScene(at, writeRecords(text, resolveScene(text, at, draft.text.production.catalog), setup));
  }
}
