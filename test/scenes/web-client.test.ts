import { writeFileSync } from "node:fs";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, it } from "vitest";
import { canvasColor, chromium, openPage } from "../support/browser.ts";
import { eventually } from "../support/eventually.ts";
import { FakeEditor } from "../support/fake-editor.ts";
import { launchBrowser } from "../support/launch-browser.ts";
import { describeWith } from "../support/requirements.ts";
import { BLUE, HOSTILE, openSocket, RED, startDemo, writeDemo } from "./running-demo.ts";

const shows = (page: Page, rgb: number[]) =>
  eventually(async () =>
    expect(await canvasColor(page, 0.5, 0.5, "#preview")).toEqual(rgb.map((value) => expect.closeTo(value, -1))),
  );
const named = (page: Page, name: string) => page.getByLabel(name, { exact: true });
const enter = async (page: Page, name: string, text: string) => {
  await named(page, name).fill(text);
  await named(page, name).press("Enter");
};

describeWith([chromium], "the web client", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());
  const open = async (url: string, viewport = { width: 1200, height: 800 }) => {
    const watched = await openPage(browser, viewport);
    await watched.page.goto(url);
    await named(watched.page, "Settings as text").waitFor();
    return watched;
  };

  it("adds a scene, changes a setting, adds a transition, overrides a tap and undoes", async () => {
    const { url, saved } = await startDemo([RED]);
    const original = saved();
    const { page, errors, requests } = await open(url);
    await shows(page, [255, 0, 0]);

    await page.keyboard.press("n");
    await enter(page, "Module or settings", "blan");
    await shows(page, [0, 0, 0]);
    expect(saved()).toMatch(/1: "?blank/);

    await enter(page, "color", "#0000ff");
    await shows(page, [0, 0, 255]);
    expect(saved()).toContain(BLUE);

    await named(page, "Add a transition").first().click();
    await named(page, "From").selectOption("0");
    await named(page, "To").selectOption("1");
    await page.getByRole("button", { name: "Add transition" }).click();
    await page.locator(".notice", { hasText: "/scenes/[2]/mixer:T" }).waitFor();
    expect(saved()).toContain("mixer(style=blend, a_module=ref(scene=0), b_module=ref(scene=1))");
    await enter(page, "position", "0.5");
    await shows(page, [128, 0, 128]);

    const beforeOverride = saved();
    await named(page, "Override T").fill("1");
    await shows(page, [0, 0, 255]);
    await page.getByText("1 tap is overridden").waitFor();
    expect(saved()).toBe(beforeOverride);
    await named(page, "Release T").click();
    await shows(page, [128, 0, 128]);
    await named(page, "Override T").fill("0.25");
    await named(page, "Keep T as its setting").click();
    await eventually(() => expect(saved()).toContain("position=0.25"));
    await shows(page, [191, 0, 64]);

    await named(page, "Undo").click();
    await shows(page, [128, 0, 128]);
    expect(saved()).toBe(beforeOverride);
    for (let count = 0; count < 4; count++) await page.keyboard.press("Control+z");
    await shows(page, [255, 0, 0]);
    await eventually(() => expect(saved()).toBe(original));
    expect(errors).toEqual([]);
    expect(requests.filter((request) => !request.startsWith(url))).toEqual([]);
  });

  it("edits layers, signals and text in half a screen, with errors in place", async () => {
    const { url, saved } = await startDemo([`compose(layers=[${RED}, ${BLUE}])`]);
    const { page, errors } = await open(url, { width: 700, height: 800 });
    await shows(page, [0, 0, 255]);
    await named(page, "Move down").first().click();
    await shows(page, [255, 0, 0]);
    await named(page, "Remove from layers").last().click();
    await shows(page, [0, 0, 255]);
    await named(page, "Add to layers").selectOption("moire");

    await enter(page, "rings", "sin(baets=4)");
    expect(await page.locator("[data-key=rings] .error").textContent()).toContain('Did you mean "beats"?');
    expect(await named(page, "rings").inputValue()).toBe("sin(baets=4)");
    await enter(page, "rings", "sin(beats=4)");
    await eventually(() => expect(saved()).toContain(`compose(layers=[${BLUE}, moire(rings=sin(beats=4))])`));
    await named(page, "Slide centers").fill("5");
    await eventually(() => expect(saved()).toContain("centers=5"));
    await page.getByRole("button", { name: "Taps" }).click();
    await page.locator(".tap[data-driver=signal]", { hasText: "n_rings" }).waitFor();
    await eventually(async () => expect(await page.locator(".tap[data-driver=override]").count()).toBe(0));

    await page.keyboard.press("e");
    await page.keyboard.press("Control+a");
    await page.keyboard.type("blank,color=00ff00");
    await page.keyboard.press("Control+Enter");
    await shows(page, [0, 255, 0]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(700);
    expect(errors).toEqual([]);
  });

  it("keeps what is being typed while others edit, and overwrites nothing unasked", async () => {
    const { url, saved, port } = await startDemo([`compose(layers=[moire, ${RED}])`, BLUE]);
    const [{ page }, other] = [await open(url), await openSocket(port)];
    const change = async (settings: string) => {
      await other.ask({ type: "set", slot: 0, settings });
      await page.locator(`.scene[title="${settings}"]`).waitFor();
    };
    await named(page, "rings").fill("3");
    await change(`compose(layers=[moire, ${BLUE}])`);
    await page.keyboard.type("1\n");
    await eventually(() => expect(saved()).toContain(`[moire(rings=31), ${BLUE}]`));

    await eventually(async () => expect(await named(page, "rings").getAttribute("data-dirty")).toBe("false"));
    await named(page, "rings").fill("7");
    await change(`compose(layers=[moire(centers=3, rings=50), ${BLUE}])`);
    await page.keyboard.press("Enter");
    expect(await page.locator("[data-key=rings] .error").textContent()).toContain("rings=50");
    expect(saved()).toContain("rings=50");
    await page.keyboard.press("Enter");
    await eventually(() => expect(saved()).toContain("moire(centers=3, rings=7)"));

    await named(page, "Settings as text").fill("plasma");
    await page.click('.scene[data-slot="1"]');
    await change(RED);
    await page.click('.scene[data-slot="0"]');
    await page.getByRole("button", { name: "Apply" }).click();
    expect(await page.locator(".settings-editor .error").textContent()).toContain("Changed elsewhere");
    expect(await named(page, "Settings as text").inputValue()).toBe("plasma");
    await page.getByRole("button", { name: "Revert" }).click();
    await eventually(async () => expect(await named(page, "Settings as text").inputValue()).toBe(RED));
  });

  it("shows hostile labels as text, a broken file's error, and comes back after a restart", async () => {
    const file = writeDemo([`blank(label=${JSON.stringify(HOSTILE)}, color=#ff0000)`], 'title: "<img src=x>"');
    const first = await startDemo(file);
    const { page, errors } = await open(first.url);
    expect(await page.locator(".scene .name").textContent()).toBe(HOSTILE);
    expect(await page.locator("h1").textContent()).toBe("<img src=x>");
    await enter(page, "color", "#0000ff");
    await shows(page, [0, 0, 255]);
    expect(await page.locator(".scene .name").textContent()).toBe(HOSTILE);
    expect(await page.locator("body script, img[src=x]").count()).toBe(0);

    const good = first.saved();
    writeFileSync(file, `${good}  1: plasm\n`);
    await page.locator(".alert", { hasText: /demo\.yaml:\d+.*plasm/ }).waitFor();
    writeFileSync(file, good);

    await named(page, "color").fill("#00ff00");
    first.process.child.kill("SIGKILL");
    await page.locator(".alert", { hasText: "tapline has stopped" }).waitFor();
    await first.process.ended;
    await startDemo(file, { web_port: first.port });
    await page.locator("[data-connection=open]").waitFor();
    await named(page, "color").press("Enter");
    await shows(page, [0, 255, 0]);
    expect(errors).toEqual([]);
  });

  it("scrubs, steps and plays with the editor's cursor following", async () => {
    const editor = await FakeEditor.start({
      keys: {
        "/scene": [
          [0, 0],
          [100, 1],
          [200, 99999],
        ],
      },
    });
    const { url } = await startDemo([RED, BLUE], { connect: "on", host: "127.0.0.1", port: editor.port });
    const { page } = await open(url);
    await page.getByText("Editor connected").waitFor();
    await page.locator(".scene", { hasText: "0:06" }).waitFor();
    // The timeline is 204 rows wide.
    await page.click("#timeline", { position: { x: (1200 * 153) / 204, y: 30 } });
    await shows(page, [0, 0, 255]);
    await eventually(async () => expect([editor.rows.at(-1), await page.textContent("#row")]).toEqual([153, "153"]));
    expect(await page.getAttribute('.scene[aria-current="true"][aria-pressed="true"]', "data-slot")).toBe("1");
    await page.keyboard.press("ArrowRight");
    await eventually(() => expect(editor.rows.at(-1)).toBe(160));
    await page.keyboard.press("Space");
    await eventually(() => expect(editor.rows.at(-1)).toBeGreaterThan(161));
  });
});
