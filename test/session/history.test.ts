import { expect, it } from "vitest";
import { markerAt } from "../../rocket/key-change.ts";
import { type Change, NO_CHANGE } from "../../src/session/change.ts";
import { History } from "../../src/session/history.ts";

function adding(track: string, count: number): Change {
  const added = Array.from({ length: count }, (_, row) => markerAt(row));
  return { ...NO_CHANGE, keys: [{ track, removed: [], added }] };
}

it("keeps a gesture as one step while older steps make room for it", () => {
  const history = new History(() => {});
  history.record(adding("old", 999_998), undefined);
  for (const track of ["a", "b", "c", "d"]) history.record(adding(track, 1), "drag");
  expect(history.next("undo")?.keys.map(({ track }) => track)).toEqual(["a", "b", "c", "d"]);
});
