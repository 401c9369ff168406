import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, it } from "vitest";
import { SAMPLE_RATE } from "../../demos/synth/sound.ts";
import { encodeWav } from "../../demos/synth/wav.ts";
import { readTracks } from "../../rocket/read-tracks.ts";
import { canvasColor, chromium } from "../support/browser.ts";
import { eventually } from "../support/eventually.ts";
import { FakeEditor } from "../support/fake-editor.ts";
import { launchBrowser } from "../support/launch-browser.ts";
import { describeWith } from "../support/requirements.ts";
import { BLUE, openSocket, RED, startDemo } from "./running-demo.ts";
import { openTimeline, savedKeys } from "./timeline-page.ts";

/** One module with a tap of each kind, as an author would write it. */
const DIALS = {
  header: "modules: [./fx]",
  files: {
    "fx/dials.ts": `import { defineModule, packColor, param } from "tapline";
      export default defineModule({
        name: "dials",
        description: "Its level, in grey",
        params: {
          level: param.float("Level", { default: 0, range: [0, 1] }),
          size: param.float("Size", { default: 5, range: [0, 10] }),
          place: param.vector("Place", { default: [0, 0], range: [-1, 1] }),
          tint: param.color("Tint", { default: "#ffffff" }),
        },
        draw: (frame, { level }) => frame.paint(({ pixels }) => pixels.fill(packColor([level, level, level]))),
      });`,
  },
};
const track = (name: string) => `/scenes/[0]/dials:${name}`;
const [LEVEL, SIZE] = [track("level"), track("size")];
/** `row:value` for each key, with `/` for a linear one. */
const keys = (text: string) =>
  text.split(" ").map((key) => [...key.replace("/", "").split(":").map(Number), Number(key.endsWith("/"))]);
const ONE_CLIP = { "/scene": keys("0:0 256:99999") };

/** A thump on every beat. */
function clickTrack(bpm: number, firstBeat: number, seconds: number): Uint8Array {
  const left = new Float32Array(seconds * SAMPLE_RATE).map((_, index) => {
    const since = (index / SAMPLE_RATE - firstBeat) % (60 / bpm);
    return since < 0 ? 0 : 0.8 * Math.exp(-30 * since) * Math.sin(900 * since);
  });
  return encodeWav({ left, right: left });
}

describeWith([chromium], "the web client's timeline", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  it("keys no tap of the last scene just after another is chosen, and asks for music in its own field", async () => {
    const { ui, page, holds, errors } = await openTimeline(
      browser,
      ["dials", "dials"],
      { ...ONE_CLIP, [LEVEL]: keys("8:1") },
      DIALS,
    );
    await ui.hasLanes("level");
    // Both happen before the server can answer.
    await page.evaluate(() => {
      document.querySelector<HTMLElement>('.scene[data-slot="1"]')!.click();
      document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "k", code: "KeyK", bubbles: true }));
    });
    await ui.hasLanes();
    await ui.tap("Key size").click();
    await holds("/scenes/[1]/dials:size", /^0:5/);
    await holds(LEVEL, "8:1");
    await page.getByText("Add music…").click();
    await page.locator('input[aria-label="Music"]:focus').waitFor();
    expect(errors).toEqual([]);
  });

  it("keys taps with one click, with auto-key and with the tick, and records a slider and a MIDI control", async () => {
    // There is no MIDI device here, so the page is given an input that the test speaks through.
    const before = () => {
      const input = {};
      Object.assign(window, { input });
      Object.assign(navigator, { requestMIDIAccess: async () => ({ inputs: new Map([["one", input]]) }) });
    };
    // With no end, play never comes round, however long the steps take.
    const endless = { "/scene": keys("0:0") };
    const options = { ...DIALS, before };
    const { ui, page, holds, errors, saved, source, process } = await openTimeline(
      browser,
      ["dials"],
      endless,
      options,
    );
    const shows = (grey: number) =>
      eventually(async () => expect((await canvasColor(page, 0.5, 0.5, "#preview"))[0]).toBeCloseTo(grey, -1));
    const released = () => page.getByText("overridden").waitFor({ state: "detached" });
    const level = ui.tap("Override level");
    const original = saved();

    await ui.click(ui.band("ruler", 33));
    await ui.drag(ui.along(level, 0), ui.along(level, 1));
    await ui.tap("Key level").click();
    await holds(LEVEL, "32:1/");
    await released();
    await shows(255);

    await ui.click(ui.band("ruler", 64));
    await ui.tap("Value of level").fill("0.5");
    await ui.press("Enter");
    await ui.tap("Keep level as a key").click();
    await holds(LEVEL, "32:1/ 64:0.5/");
    await released();
    await shows(128);
    await ui.tap("Previous key of level").click();
    await ui.isAtRow(32);
    await ui.tap("Key level").click();
    await holds(LEVEL, "64:0.5/");
    await ui.press("l");
    await ui.isAtRow(64);

    await ui.named("Key tint", page.locator(".inspector")).click();
    for (const part of "rgb") await holds(track(`tint.${part}`), "64:1/");
    await ui.named("Auto-key").click();
    await ui.click(ui.along(ui.tap("Override place.y"), 1));
    await holds(track("place.y"), "64:1/");
    await holds(track("place.x"), "64:0/");
    await ui.click(ui.along(ui.named("Slide size"), 0));
    await holds(SIZE, "64:0/");
    await ui.hasLanes("level", "size", "place", "tint");
    await ui.press("Control+z", "Control+z");
    await holds(track("place.x"), "");
    await holds(track("place.y"), "");
    expect(saved()).toBe(original);

    const playsTo = (row: number) =>
      page.waitForFunction((at) => Number(document.querySelector("#row")!.textContent) >= at, row);
    const rowNow = async () => Number(await page.textContent("#row"));
    await ui.click(ui.band("ruler", 0));
    await ui.press("Space");
    await page.getByText("Recording").waitFor();
    const size = ui.tap("Override size");
    await page.mouse.move(...(await ui.along(size, 0)));
    await page.mouse.down();
    // A movement is recorded up to four rows after the row that the page shows.
    const lowAt = (await rowNow()) + 6;
    await playsTo(lowAt + 2);
    // A slow frame is no jump of the playhead, so the recording goes on.
    process.child.kill("SIGSTOP");
    await sleep(1100);
    process.child.kill("SIGCONT");
    await playsTo(lowAt + 20);
    await page.mouse.move(...(await ui.along(size, 1)));
    await playsTo((await rowNow()) + 6);
    await page.mouse.up();
    await holds(SIZE, /:10$/);
    const recorded = (await readTracks(source))!.tracks.get(SIZE);
    expect([recorded.valueAt(lowAt), recorded.size <= 5]).toEqual([0, true]);
    await ui.press("Space", "Home", "Control+z");
    await holds(SIZE, "");

    const turn = (value: number) =>
      page.evaluate(`input.onmidimessage({ data: new Uint8Array([0xb0, 74, ${value}]) })`);
    await ui.tap("Override place.x").focus();
    await ui.named("Learn a MIDI control").click();
    await eventually(async () => expect(await page.evaluate("!!input.onmidimessage")).toBe(true));
    await turn(3);
    await page.locator(".tap-footer", { hasText: "CC 74, ch 1" }).waitFor();
    await turn(127);
    await holds(track("place.x"), "0:1/");
    await ui.press("Space");
    await playsTo(4);
    await turn(0);
    await playsTo((await rowNow()) + 2);
    await ui.press("Space");
    await holds(track("place.x"), /^0:1\/ \d+:1 \d+:-1$/);
    await released();
    expect(errors).toEqual([]);
  });

  it("edits keys with the mouse, in the dope sheet and as curves", async () => {
    const start = { ...ONE_CLIP, [LEVEL]: keys("0:0/ 32:1/ 64:0.5"), [SIZE]: keys("32:2/ 64:8") };
    const { ui, page, holds, errors } = await openTimeline(browser, ["dials"], start, DIALS);
    await ui.hasLanes("level", "size");

    // The drag passes over the key at row 64, which must come back, and is one step of history.
    await ui.drag(ui.lane(0, 32), ui.lane(0, 65), async () => {
      await holds(LEVEL, "0:0/ 64:1/");
      await page.mouse.move(...(await ui.lane(0, 97)));
    });
    await holds(LEVEL, "0:0/ 64:0.5 96:1/");
    await ui.press("Control+z");
    await holds(LEVEL, "0:0/ 32:1/ 64:0.5");
    await ui.drag(ui.lane(0, 32), ui.lane(0, 48), async () => {
      await holds(LEVEL, "0:0/ 48:1/ 64:0.5");
      await ui.press("Escape");
    });
    await holds(LEVEL, "0:0/ 32:1/ 64:0.5");
    await ui.holding("Alt", () => ui.drag(ui.lane(0, 32), ui.lane(0, 35)));
    await holds(LEVEL, "0:0/ 35:1/ 64:0.5");
    await ui.named("Snap").selectOption("bar");
    await ui.drag(ui.lane(0, 35), ui.lane(0, 23));
    await holds(LEVEL, "0:0/ 32:1/ 64:0.5");

    await ui.drag(ui.lane(3, 80), ui.lane(0, 20));
    await page.locator(".key-fields", { hasText: "4 keys" }).waitFor();
    const handle = ui.lane(0, 64).then(([x, y]) => [x + 12, y] as const);
    await ui.drag(handle, ui.lane(0, 100));
    await holds(LEVEL, "0:0/ 32:1/ 96:0.5");
    await holds(SIZE, "32:2/ 96:8");
    await ui.holding("Shift", () => ui.click(ui.lane(1, 32)));
    await ui.named("Curve: smooth").click();
    await holds(LEVEL, "0:0/ 32:1~ 96:0.5~");
    await holds(SIZE, "32:2/ 96:8~");

    await ui.click(ui.lane(1, 64), { clickCount: 2 });
    await holds(SIZE, "32:2/ 64:5/ 96:8~");
    await ui.click(ui.lane(1, 96), { button: "right" });
    await page.getByRole("menuitem", { name: "Copy" }).click();
    await ui.click(ui.lane(1, 160), { button: "right" });
    await page.getByRole("menuitem", { name: "Paste" }).click();
    await holds(SIZE, "32:2/ 64:5/ 96:8~ 160:8~");
    await ui.click(ui.lane(1, 64), { button: "right" });
    await page.getByRole("menuitem", { name: "Delete" }).click();
    await holds(SIZE, "32:2/ 96:8~ 160:8~");

    await page.getByRole("button", { name: "Curves" }).click();
    await ui.drag(ui.curve(96, 0.8), ui.curve(128, 0.4));
    await holds(SIZE, /^32:2\/ 128:(4|3\.9\d|4\.0\d)~ 160:8~$/);
    await ui.drag(ui.curve(32, 0.2), ui.curve(48, 0.3), async () => {
      await ui.holding("Shift", async () => page.mouse.move(...(await ui.curve(64, 0.3))));
    });
    await ui.click(ui.curve(224, 1), { clickCount: 2 });
    await holds(SIZE, /^64:2\/ 128:\S+ 160:8~ 224:(10|9\.9\d|10\.0\d)\/$/);
    await ui.click(ui.curve(160, 0.8), { clickCount: 2 });
    await page.keyboard.type("7.25\n");
    await holds(SIZE, / 160:7.25~ /);
    expect(errors).toEqual([]);
  });

  it("edits keys with the keyboard alone, refuses bad numbers, and never deletes the scene", async () => {
    const start = { ...ONE_CLIP, [LEVEL]: keys("0:0/ 8:1"), [SIZE]: keys("8:2/ 24:8") };
    const { ui, page, holds, errors, saved } = await openTimeline(browser, ["dials", RED], start, DIALS);
    const original = saved();
    await ui.hasLanes("level", "size");

    await ui.press("v", "l", "ArrowRight", "ArrowRight", "Shift+Period");
    await holds(LEVEL, "8:1 17:0/");
    await ui.press("Control+z");
    await holds(LEVEL, "0:0/ 8:1");
    await ui.press("Escape", "l", "Shift+L", "Shift+ArrowDown", "Control+ArrowRight", "Control+ArrowUp", "4");
    await holds(LEVEL, "0:0.01^ 16:1.01^");
    await holds(SIZE, "16:2.1^ 24:8");

    await ui.press("Enter");
    await page.keyboard.type("1e99\n");
    expect(await ui.named("Value of the keys").getAttribute("aria-invalid")).toBe("true");
    await ui.press("Escape", "ArrowUp", "Home", "l", "Enter");
    await page.keyboard.type("0,25\n");
    await holds(LEVEL, "0:0.25^ 16:1.01^");

    await ui.press("Shift+L", "Control+c", "Control+g");
    await page.keyboard.type("100\n");
    await ui.press("v", "ArrowDown", "Control+v");
    await holds(SIZE, "16:2.1^ 24:8 100:0.25^ 116:1.01^");
    await ui.press("Shift+R");
    await page.keyboard.type("90\n");
    await page.locator("dialog .error", { hasText: "starts at row 116" }).waitFor();
    await ui.press("Control+a");
    await ui.press(..."170", "Tab", ..."32", "Enter");
    await holds(SIZE, "16:2.1^ 24:8 100:0.25^ 116:1.01^ 132:0.25^ 148:1.01^ 164:0.25^");
    await ui.press("Control+x", "k", "Control+d");
    await holds(SIZE, "16:2.1^ 24:8 100:8/ 108:8/");

    await ui.tap("Key place").press("Enter");
    await ui.hasLanes("level", "size", "place");
    await ui.press("v", "Escape", "c", "ArrowDown", "l", "Enter", ..."0.5", "Enter", "c");
    await holds(track("place.y"), "100:0.5/");
    await holds(track("place.x"), "100:0/");

    await ui.press("Control+a", "Delete", "Delete");
    await holds(SIZE, "");
    await holds(LEVEL, "");
    await page.click("#timeline");
    await ui.press("Delete", "b");
    await ui.named("Playhead").press("Delete");
    await ui.press("Control+z");
    await ui.settled();
    expect(saved()).toBe(original);
    await page.click('.scene[data-slot="1"]');
    await ui.press("Delete");
    await eventually(() => expect(saved()).not.toContain(RED));
    expect(errors).toEqual([]);
  });

  it("gives a typed number to the key and the row that it was typed for, wherever the next click goes", async () => {
    const start = { ...ONE_CLIP, [LEVEL]: keys("0:0 32:1") };
    const { ui, page, source } = await openTimeline(browser, ["dials"], start, DIALS);
    await ui.click(ui.lane(0, 0));
    await ui.press("Enter", ..."0.25");
    await ui.click(ui.lane(0, 32));
    await ui.press("a");
    await ui.tap("Value of size").fill("7");
    await ui.click(ui.band("ruler", 64));
    await ui.isAtRow(64);
    await ui.settled();
    await page.getByText("overridden").waitFor({ state: "detached" });
    expect([await savedKeys(source, LEVEL), await savedKeys(source, SIZE)]).toEqual(["0:0.25 32:1", "0:7/"]);
  });

  it("takes a scene's keys along with its clip or its cut, also before they have reached the page", async () => {
    const [GREEN, T] = ["/scenes/[1]/blank:color.g", "/scenes/[2]/mixer:T"];
    const clips = keys("0:0 64:1 128:0 160:2 192:0 256:99999");
    const start = { "/scene": clips, [GREEN]: keys("72:1"), [T]: keys("160:0/ 192:1") };
    const { ui, source, holds } = await openTimeline(browser, [RED, BLUE, "mixer"], start);
    await ui.beforeAnyAnswer(() => ui.drag(ui.band("clips", 96), ui.band("clips", 104)));
    await holds("/scene", /72:1 136:0/);
    await ui.beforeAnyAnswer(async () => {
      await ui.click(ui.band("clips", 192));
      await ui.press("ArrowRight");
    });
    await holds("/scene", /200:0/);
    await ui.press("ArrowUp", "ArrowRight");
    await holds("/scene", /208:0/);
    expect([await savedKeys(source, GREEN), await savedKeys(source, T)]).toEqual(["80:1", "160:0/ 208:1"]);
  });

  it("duplicates a scene with the keys that are still on their way", async () => {
    const { ui, source, saved } = await openTimeline(browser, ["dials"], ONE_CLIP, DIALS);
    await ui.beforeAnyAnswer(async () => {
      for (const name of ["level", "size"]) await ui.tap(`Key ${name}`).click();
      await ui.press("d");
    });
    await eventually(() => expect(saved()).toMatch(/1: "?dials/));
    await ui.settled();
    expect(await savedKeys(source, "/scenes/[1]/dials:size")).toBe("0:5/");
  });

  it("arranges clips, transitions, bars, the loop and markers", async () => {
    const [T, GREEN] = ["/scenes/[3]/mixer:T", "/scenes/[1]/blank:color.g"];
    const start = { ...ONE_CLIP, [GREEN]: keys("72:0/ 88:1") };
    const { ui, page, holds, errors, port } = await openTimeline(browser, [RED, BLUE, "blank"], start);
    const { state } = await openSocket(port);
    const has = (topic: "loop" | "markers", value: unknown) => eventually(() => expect(state[topic]).toEqual(value));
    const lasts = (rows: number) =>
      eventually(async () =>
        expect(Number(await ui.named("Playhead").getAttribute("aria-valuemax"))).toBeCloseTo((rows / 16) * 1.02),
      );

    await ui.dragScene(1, 65);
    await holds("/scene", "0:0 64:1 256:99999");
    await ui.dragScene(2, 270);
    await holds("/scene", "0:0 64:1 256:2 384:99999");
    await lasts(384);
    await ui.drag(ui.band("clips", 384), ui.band("clips", 321));
    await lasts(320);
    await ui.drag(ui.band("clips", 256), ui.band("clips", 193));
    await holds("/scene", "0:0 64:1 192:2 320:99999");
    await ui.click(ui.band("clips", 100));
    await ui.hasLanes("color");
    await ui.drag(ui.band("clips", 100), ui.band("clips", 132));
    await holds("/scene", "0:0 96:1 224:2 320:99999");
    await holds(GREEN, "104:0/ 120:1");

    await ui.click(ui.band("clips", 224), { clickCount: 2 });
    await page.getByRole("button", { name: "Add transition" }).click();
    await holds("/scene", "0:0 96:1 224:3 256:2 320:99999");
    await holds(T, /^224:0\S 256:1\S?$/);
    await ui.hasLanes("T");
    await ui.drag(ui.band("clips", 256), ui.band("clips", 272));
    await holds(T, /^224:0\S 272:1\S?$/);
    await ui.press("ArrowLeft", "Shift+J", "Shift+J", "ArrowLeft");
    await holds("/scene", "0:0 88:1 224:3 264:2 320:99999");

    await ui.drag(ui.band("marks", 32), ui.band("marks", 64));
    await has("loop", { from: 32, to: 64 });
    await ui.drag(ui.band("marks", 64), ui.band("marks", 80));
    await ui.drag(ui.band("marks", 50), ui.band("marks", 58));
    await has("loop", { from: 40, to: 88 });
    await ui.click(ui.band("ruler", 48));
    await ui.press("i", "ArrowRight", "o");
    await has("loop", { from: 48, to: 56 });
    await ui.press("Shift+O", "b");
    await has("loop", null);
    await ui.click(ui.band("marks", 128), { clickCount: 2 });
    await has("markers", [56, 128]);
    await ui.drag(ui.band("marks", 128), ui.band("marks", 160));
    await has("markers", [56, 160]);
    await ui.press("[");
    await ui.isAtRow(56);

    await ui.press("Shift+B", "2", "Enter");
    await holds("/scene", "0:0 152:1 288:3 328:2 384:99999");
    await holds(GREEN, "168:0/ 184:1");
    await ui.named("Insert or remove bars").first().click();
    await page.getByRole("button", { name: "Remove", exact: true }).click();
    await holds("/scene", "0:0 120:1 256:3 296:2 352:99999");
    await has("markers", [88, 192]);

    await lasts(352);
    await ui.click(ui.band("clips", 270));
    await ui.press("Delete");
    await holds("/scene", "0:0 120:1 296:2 352:99999");
    expect(state.scenes).toHaveLength(4);
    await ui.click(ui.band("ruler", 320), { button: "right" });
    await page.getByRole("menuitem", { name: "End the demo here" }).click();
    await holds("/scene", "0:0 120:1 296:2 320:99999");
    await ui.press("ArrowUp", "Home", "ArrowRight", "x");
    await holds("/scene", "0:0 8:2 120:1 296:2 320:99999");
    expect(errors).toEqual([]);
  });

  it("sets the title, the music and the tempo: typed, detected, tapped and dragged", async () => {
    const files = { "tune.wav": clickTrack(128, 0.25, 16) };
    const { ui, page, errors, saved } = await openTimeline(browser, [RED], ONE_CLIP, { files });
    const setting = (key: string) => Number(new RegExp(`^${key}: (.*)`, "m").exec(saved())?.[1]);
    const dialog = page.locator("dialog");
    const save = async () => {
      await dialog.getByRole("button", { name: "Save" }).click();
      await dialog.waitFor({ state: "hidden" });
    };

    await page.getByText("Add music…").click();
    await ui.press(..."tune.wav", "Shift+Tab", ..."Night: <b>");
    await dialog.getByRole("button", { name: "Detect" }).click();
    await eventually(async () => expect(Number(await ui.named("Tempo").inputValue())).toBeCloseTo(128, 0));
    expect(Number(await ui.named("First beat").inputValue())).toBeCloseTo(0.25, 1);
    const before = saved();
    await ui.named("Tempo").fill("-3");
    await ui.press("Enter");
    await dialog.locator(".error", { hasText: "is not a tempo" }).waitFor();
    expect(saved()).toBe(before);

    const tap = dialog.getByRole("button", { name: /^Tap/ });
    await tap.evaluate((button) => {
      let presses = 0;
      const stamp = (event: Event) => Object.defineProperty(event, "timeStamp", { value: 400 * ++presses });
      button.addEventListener("pointerdown", stamp, { capture: true });
    });
    await tap.click({ clickCount: 2 });
    expect(await ui.named("Tempo").inputValue()).toBe("150");
    await ui.named("Tempo").fill("120");
    await ui.named("First beat").fill("0");
    await save();
    expect(await page.textContent("h1")).toBe("Night: <b>");
    expect(saved()).toContain("music: tune.wav");

    await ui.named("Align the beat grid with the music").click();
    await ui.drag(ui.band("music", 100), ui.band("music", 96));
    await eventually(() => expect(setting("music_offset")).toBeCloseTo(0.25, 1));
    await ui.drag(ui.band("handles", 128), ui.band("handles", 120));
    await eventually(() => expect(setting("bpm")).toBeCloseTo(128, 0));

    await ui.press("Shift+T");
    await dialog.getByRole("button", { name: "Tempo change" }).click();
    await ui.named("Tempo 2").fill("160");
    await save();
    expect(saved()).toMatch(/bpm:[^a-z]*0: 12\d[^a-z]*128: 160/);
    await ui.press("Control+g", "1", "3", "0", "Enter");
    await page.getByRole("button", { name: "160 bpm" }).waitFor();
    expect(errors).toEqual([]);
  });

  it("leaves the editor's tracks to it, offers it others, and puts a conflict to the author", async () => {
    const editor = await FakeEditor.start({ keys: { "/scene": [[0, 0]], [LEVEL]: [[32, 1]] } });
    const settings = { connect: "on", host: "127.0.0.1", port: editor.port };
    const options = { ...DIALS, header: `${DIALS.header}\nexpose: keyed`, settings };
    const { ui, page, holds, errors } = await openTimeline(browser, ["dials"], { [LEVEL]: keys("32:1") }, options);
    await page.locator(".lane", { hasText: "editor" }).waitFor();
    await ui.drag(ui.lane(0, 32), ui.lane(0, 64));
    await page.locator(".notice", { hasText: "has keys in the Rocket editor" }).waitFor();
    await holds(LEVEL, "32:1");

    await ui.tap("Override place.x").focus();
    await ui.named("Offer this track to the Rocket editor").click();
    await editor.waitForRequests(track("place.x"), track("place.y"));
    await ui.tap("Key size").click();
    await holds(SIZE, "0:5/");
    await editor.waitForRequests(SIZE);
    editor.setKey(SIZE, 8, 3);
    await page.getByRole("button", { name: "Keep the editor's 1 key" }).click();
    await page.locator(".alert").waitFor({ state: "detached" });
    await eventually(async () => expect(await ui.tap("Value of size").inputValue()).toBe("3"));
    expect(errors).toEqual([]);
  });

  it("asks where keys go when an edit leaves it unclear, from the page and from the disk", async () => {
    const scale = "/scenes/[0]/compose:layers/[0]/plasma/scale";
    const scene = (...layers: string[]) => `compose(layers=[${layers.join(", ")}])`;
    const { ui, page, file, saved, errors } = await openTimeline(browser, [scene("plasma")], { [scale]: keys("8:2") });
    const original = saved();
    const dialog = page.locator("dialog");
    await ui.hasLanes("scale");
    await ui.named("Settings as text").fill(scene("moire", "plasma(bands=2)", "plasma(bands=3)"));
    await ui.press("Control+Enter");
    await dialog.getByRole("button", { name: "Cancel" }).click();
    await page.locator(".error", { hasText: "Nothing was changed" }).waitFor();
    expect(saved()).toBe(original);
    await page.getByRole("button", { name: "Apply" }).click();
    await dialog.getByLabel("bands=3").click();
    await ui.press("Enter");
    await eventually(() => expect(saved()).toMatch(/plasma\([^)]*keys_from[^)]*bands=3|bands=3[^)]*keys_from/));
    await ui.hasLanes("scale");

    await ui.named("Undo").click();
    await eventually(() => expect(saved()).toBe(original));
    writeFileSync(file, original.replace("[plasma]", "[moire, plasma]"));
    await page.getByRole("button", { name: "Record it in the file" }).click();
    await eventually(() => expect(saved()).toContain("keys_from"));
    await page.locator(".alert").waitFor({ state: "detached" });
    expect(errors).toEqual([]);
  });

  it("asks before a reload drops typed text, and takes back 'not running' once tapline is back", async () => {
    const { ui, page, process, file, port, source } = await openTimeline(browser, [RED], ONE_CLIP);
    await ui.named("Settings as text").click();
    await page.keyboard.type(" ");
    const asked = page.waitForEvent("dialog");
    await page.evaluate(() => void setTimeout(() => location.reload()));
    expect((await asked).type()).toBe("beforeunload");
    await (await asked).dismiss();
    await ui.press("Escape");

    process.child.kill("SIGKILL");
    await page.locator("[data-connection=lost]").waitFor();
    await ui.named("color").fill("#00ff00");
    await ui.press("Enter");
    await ui.tap("Key color").click();
    const stale = page.getByText("tapline is not running");
    await eventually(async () => expect(await stale.count()).toBe(2));
    await process.ended;
    await startDemo(file, { web_port: port });
    await eventually(async () => expect(await stale.count()).toBe(0));
    expect(await savedKeys(source, "/scenes/[0]/blank:color.r")).toBe("");
  });
});
