import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type KeyType, Track } from "../../rocket/track.ts";
import { clipsOf, roomToMove, withClip, withEnd, withoutClip } from "../../src/scenes/page/keys/clips.ts";
import { snapped } from "../../src/scenes/page/keys/grid.ts";
import { editsBetween, type Keys, valueAt } from "../../src/scenes/page/keys/key-list.ts";
import { withRecording } from "../../src/scenes/page/keys/recorded-keys.ts";
import { repeated, selectionOf, transform } from "../../src/scenes/page/keys/selection.ts";
import { TapTempo } from "../../src/scenes/page/keys/tap-tempo.ts";
import { CURVES } from "../../src/scenes/protocol.ts";

const SEEDED = { seed: 14, numRuns: 300 };
const anyKeys = fc
  .uniqueArray(fc.tuple(fc.nat(40), fc.integer({ min: -3, max: 3 }), fc.constantFrom<KeyType>(0, 1, 2, 3)), {
    selector: ([row]) => row,
  })
  .map((keys): Keys => keys.sort(([a], [b]) => a - b));

function trackOf(keys: Keys): Track {
  const track = new Track("t");
  track.replace(keys.map(([row, value, type]) => ({ row, value, type })));
  return track;
}

const steps = (...pairs: [number, number][]): Keys => pairs.map(([row, value]) => [row, value, 0]);

describe("the page's lists of keys", () => {
  it("draw the curve that plays", () => {
    const property = fc.property(anyKeys, fc.nat(450), (keys, tenths) => {
      expect(valueAt(keys, tenths / 10) ?? 0).toBeCloseTo(trackOf(keys).valueAt(tenths / 10), 5);
    });
    fc.assert(property, SEEDED);
  });

  it("become each other by the edits between them", () => {
    const property = fc.property(anyKeys, anyKeys, (before, after) => {
      const track = trackOf(before);
      for (const edit of editsBetween("t", before, after)) {
        if (edit.type === "key") track.set({ ...edit, type: CURVES.indexOf(edit.curve!) as KeyType });
        if (edit.type === "clear") for (let row = edit.from; row <= edit.to; row++) track.delete(row);
      }
      expect(track.keys()).toEqual(trackOf(after).keys());
      expect(editsBetween("t", after, [...after])).toEqual([]);
    });
    fc.assert(property, SEEDED);
  });

  it("keep every moved key, and lose only those that are landed on", () => {
    const property = fc.property(anyKeys, fc.nat(9), (keys, rows) => {
      const chosen = keys.filter(([, value]) => value > 0);
      const moved = chosen.map(([row, value, type]) => [row + rows, value, type] as const);
      const { changes } = transform(
        selectionOf([["t", chosen]]),
        () => keys,
        ([row, ...rest]) => [row + rows, ...rest],
      );
      const expected = trackOf([...keys.filter((key) => !chosen.includes(key)), ...moved]).keys();
      expect(changes.get("t") ?? keys).toEqual(expected.map(({ row, value, type }) => [row, value, type]));
    });
    fc.assert(property, SEEDED);
  });

  it("repeat with each copy starting on the end of the last", () => {
    expect(repeated(steps([0, 1], [4, 2], [8, 3]), 8, 20)).toEqual(steps([8, 1], [12, 2], [16, 1], [20, 2]));
  });

  it("take a recording without changing what plays before it", () => {
    const samples = Array.from({ length: 81 }, (_, index) => ({ row: 20 + index / 4, value: index / 80 }));
    const old: Keys = [
      [0, 0, 1],
      [30, 3, 0],
      [50, 9, 0],
    ];
    const keys = withRecording(old, samples, 0.01, 0);
    expect(keys.map(([row]) => row)).toEqual([0, 19, 20, 40, 50]);
    expect([valueAt(keys, 10), valueAt(keys, 30)]).toEqual([expect.closeTo(1), 0.5]);
    expect(withRecording([], samples, 0.01, 0)).toHaveLength(2);
  });
});

describe("the page's clips", () => {
  const keys = steps([0, 0], [32, 1], [64, 99999]);

  it("go in at a row, or after the end", () => {
    expect(withClip(keys, 2, 48, 16).keys).toEqual(steps([0, 0], [32, 1], [48, 2], [64, 99999]));
    expect(withClip(keys, 2, 90, 16)).toEqual({ keys: steps([0, 0], [32, 1], [64, 2], [80, 99999]), row: 64 });
  });

  it("leave the opening scene alone where it has no key", () => {
    expect(withClip([], 2, 8, 16).keys).toEqual(steps([0, 0], [8, 2]));
    expect(withEnd(steps([16, 3]), 8)).toEqual(steps([0, 3], [8, 99999], [16, 3]));
  });

  it("give their rows to a neighbour, and never pass one", () => {
    expect(withoutClip(keys, clipsOf(keys)[0]!)).toEqual(steps([0, 1], [64, 99999]));
    expect([roomToMove(keys, 32, 32, 100), roomToMove(keys, 32, 32, -100)]).toEqual([31, -31]);
  });
});

it("snaps to the grid, or stays where it was", () => {
  expect([snapped(13, 8), snapped(13, 8, 12), snapped(-9, 8)]).toEqual([16, 12, 0]);
});

it("finds a tempo from uneven taps, and starts again after a wait", () => {
  const tapper = new TapTempo();
  const tempos = Array.from({ length: 16 }, (_, beat) => tapper.tap(beat * 500 + (beat % 3) * 15));
  expect([tempos[0], tempos.at(-1)]).toEqual([undefined, expect.closeTo(120, 0)]);
  expect([tapper.tap(20_000), tapper.tap(20_400)]).toEqual([undefined, 150]);
});
