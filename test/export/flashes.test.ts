import { expect, test } from "vitest";
import { FLASH_CHECK_SIZE, findFlashes } from "../../src/export/flashes.ts";
import { type Colour, painter } from "./fixtures.ts";

type Scene = Parameters<typeof painter>[0];
const grey = (level: number): Colour => [level, level, level];
const [BLACK, WHITE] = [grey(0), grey(255)];
const isOn = (cycles: number) => (cycles + 1e-9) % 1 < 0.5;
const strobe =
  (hz: number, on = WHITE, off = BLACK): Scene =>
  (t) =>
    isOn(t * hz) ? on : off;
const check = (scene: Scene, to = 1.5) => findFlashes({ from: 0, to, draw: painter(scene, FLASH_CHECK_SIZE) });

test("finds each span of strobing, with its rate", async () => {
  const spans = await check(
    (t) => ((t >= 0.5 && t < 1.5 && isOn(t * 10)) || (t >= 3 && isOn(t * 5)) ? WHITE : BLACK),
    4,
  );
  expect(spans.map((span) => [span.from, span.perSecond])).toEqual([
    [0.5, 10],
    [3, 5],
  ]);
  expect(spans[0]!.to).toBeCloseTo(1.47, 1);
});

test.each<[string, Scene]>([
  ["four flashes a second", strobe(4)],
  ["a smooth fast pulse", (t) => grey(128 + 100 * Math.sin(t * 2 * Math.PI * 6))],
  ["red against a grey as bright", strobe(6, [255, 0, 0], grey(127))],
  ["a third of the picture", (t, x) => (x < 64 && isOn(t * 6) ? WHITE : BLACK)],
  ["halves that swap", (t, x) => (isOn(t * 6) === x < 96 ? WHITE : BLACK)],
])("counts %s", async (_, scene) => expect(await check(scene)).toHaveLength(1));

test.each<[string, Scene]>([
  ["three flashes a second", strobe(3)],
  ["a faint flicker", strobe(10, grey(80), grey(40))],
  ["a flicker between two bright greys", strobe(10, WHITE, grey(235))],
  ["a small lamp", (t, x, y) => (Math.hypot(x - 96, y - 54) < 12 && isOn(t * 10) ? WHITE : BLACK)],
  ["fine moving stripes", (t, x) => (isOn(x / 14 + t * 8) ? WHITE : BLACK)],
  ["fine moving rings", (t, x, y) => (isOn(Math.hypot(x - 96, y - 54) / 9 + t * 8) ? WHITE : BLACK)],
])("does not count %s", async (_, scene) => expect(await check(scene)).toEqual([]));
