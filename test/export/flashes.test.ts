import { describe, expect, test } from "vitest";
import { FLASH_CHECK_SIZE, findFlashes } from "../../src/export/flashes.ts";
import { hash } from "../../src/support/random.ts";

const { width: WIDTH, height: HEIGHT } = FLASH_CHECK_SIZE;
/** Paints a moment into pixels that are 0xBBGGRR. */
type Scene = (seconds: number, pixels: Uint32Array) => void;

const rgb = (red: number, green: number, blue: number) => red | (green << 8) | (blue << 16);
const grey = (level: number) => rgb(level, level, level);
const [BLACK, WHITE, RED] = [grey(0), grey(255), rgb(255, 0, 0)];
const isOn = (cycles: number) => (cycles + 1e-9) % 1 < 0.5;

/** The corner that most scenes paint: a third of a field, which is little work and yet too large. */
const CORNER = [0, 0, 96, 108];

const box =
  (colourAt: (seconds: number, x: number, y: number) => number, [left, top, width, height] = CORNER): Scene =>
  (seconds, pixels) => {
    for (let y = top!; y < top! + height!; y++) {
      for (let x = left!; x < left! + width!; x++) pixels[y * WIDTH + x] = colourAt(seconds, x, y);
    }
  };
const strobe = (hz: number, on = WHITE, off = BLACK, place = CORNER) => box((t) => (isOn(t * hz) ? on : off), place);
const both =
  (...scenes: Scene[]): Scene =>
  (seconds, pixels) => {
    for (const scene of scenes) scene(seconds, pixels);
  };
const checkers = (side: number) =>
  box((t, x, y) => ((Math.floor(x / side) + Math.floor(y / side)) % 2 === +isOn(t * 10) ? WHITE : BLACK));
const noise = (t: number, x: number, y: number) => hash(hash(Math.floor(t * 60)) + y * WIDTH + x) & 255;

function check(scene: Scene, to = 0.8) {
  const pixels = new Uint32Array(WIDTH * HEIGHT);
  const draw = async (seconds: number) => {
    scene(seconds, pixels);
    return { ...FLASH_CHECK_SIZE, pixels: new Uint8Array(pixels.buffer) };
  };
  return findFlashes({ from: 0, to, draw });
}

test("finds each span of strobing, with its rate", async () => {
  const isLit = (t: number) => (t >= 0.5 && t < 1.5 && isOn(t * 10)) || (t >= 3 && isOn(t * 5));
  const spans = await check(
    box((t) => (isLit(t) ? WHITE : BLACK)),
    4,
  );
  expect(spans.map((span) => [span.from, span.perSecond])).toEqual([
    [0.5, 10],
    [3, 5],
  ]);
  expect(spans[0]!.to).toBeCloseTo(1.47, 1);
});

describe("either side of a threshold", () => {
  // A field is 213x120 pixels, so a quarter of it is 6390.
  const lamps = (apart: number) => both(...[0, apart].map((left) => strobe(10, WHITE, BLACK, [left, 50, 40, 90])));
  const seconds = (count: number) => box((t) => (Math.min(count, Math.floor(t * 10)) % 2 ? WHITE : BLACK));
  test.each<[string, Scene, Scene, string, number?]>([
    ["3.1 and 3 flashes a second", strobe(3.1), strobe(3), "general", 1.6],
    ["seven and six transitions", seconds(7), seconds(6), "general"],
    ["a step of 0.1022 and of 0.0999", strobe(10, grey(90)), strobe(10, grey(89)), "general"],
    ["a darker side of 0.799 and of 0.807", strobe(10, WHITE, grey(231)), strobe(10, WHITE, grey(232)), "general"],
    [
      "6391 and 6390 pixels",
      strobe(10, WHITE, BLACK, [301, 203, 83, 77]),
      strobe(10, WHITE, BLACK, [301, 203, 90, 71]),
      "general",
    ],
    ["two lamps in one field and in two", lamps(173), lamps(184), "general"],
    ["squares of 0.14 and of 0.09 degrees", checkers(3), checkers(2), "general"],
    ["a red step of 20.2 and of 19.6", strobe(10, rgb(71, 0, 0)), strobe(10, rgb(70, 0, 0)), "red"],
    ["a red share of 0.802 and of 0.797", strobe(10, rgb(120, 0, 61)), strobe(10, rgb(120, 0, 62)), "red"],
    [
      "a change of hue of 0.26 and of 0.17",
      strobe(10, rgb(60, 0, 0), grey(60)),
      strobe(10, rgb(60, 0, 0), rgb(60, 34, 0)),
      "red",
    ],
  ])("%s", async (_, failing, passing, kind, to) => {
    expect((await check(failing, to)).map((span) => span.kinds)).toEqual([[kind]]);
    expect(await check(passing, to)).toEqual([]);
  });
});

test.each<[string, Scene]>([
  ["a smooth fast pulse", box((t) => grey(Math.round(128 + 100 * Math.sin(t * 2 * Math.PI * 6))))],
  ["red against a grey as bright", strobe(6, RED, grey(127))],
  ["large squares that invert", checkers(32)],
  ["moving stripes", box((t, x) => (isOn(x / 14 + t * 8) ? WHITE : BLACK))],
  ["moving rings", box((t, x, y) => (isOn(Math.hypot(x - 48, y - 54) / 9 + t * 8) ? WHITE : BLACK))],
  ["a strobe in step with 60 fps", strobe(60)],
  ["a strobe in step with 120 fps", strobe(120)],
  ["flashes that fall between the frames", box((t) => ((t * 60) % 3 > 0.1 && (t * 60) % 3 < 0.9 ? WHITE : BLACK))],
  [
    "fine squares that flash together",
    box((t, x, y) => ((x + y) % 2 && isOn(t * 10) ? WHITE : BLACK), [0, 0, 160, 108]),
  ],
  ["a flash under noise", box((t, x, y) => grey(Math.max(noise(t, x, y), isOn(t * 8) ? 190 : 0)))],
])("counts %s", async (_, scene) => expect(await check(scene)).toHaveLength(1));

test.each<[string, Scene]>([
  ["white noise", box((t, x, y) => grey(noise(t, x, y)))],
  ["black and white noise", box((t, x, y) => (noise(t, x, y) < 128 ? WHITE : BLACK))],
  ["slowly moving stripes", box((t, x) => (isOn(x / 14 + t * 2) ? WHITE : BLACK))],
  ["a fade in many steps", box((t) => grey(Math.floor(t * 300)))],
  ["colours that are all but black", strobe(10, rgb(9, 0, 0), rgb(0, 0, 9))],
])("does not count %s", async (_, scene) => expect(await check(scene)).toEqual([]));
