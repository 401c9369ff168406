import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { attach, OUTPUTS, openSocket, setFlags } from "../scenes/running-demo.ts";
import { folderWith } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { FakeEditor } from "../support/fake-editor.ts";
import { describeWith } from "../support/requirements.ts";
import { sdl } from "../support/sdl.ts";
import { TaplineProcess, tapline } from "../support/tapline.ts";
import { writeFiles } from "../support/write-files.ts";
import { startDisplay, xvfb } from "../support/xvfb.ts";

const LOOP = 'writeSync(2, "looping\\n"); for (;;);';
const GREEN = "/scenes/[0]/compose:layers/[1]/spin/green";
const DEMO = "modules: [fx]\nscenes:\n  0: compose(layers=[blank(color=#000000), spin])\n  1: plasma\n";

/** The module `spin`, with these members. */
function spin(members = "", head = "") {
  return `import { writeSync } from "node:fs";
import { defineModule, param } from "tapline";
import kernel from "./kernel.gen.ts";
${head}
export default defineModule({
  name: "spin", description: "", params: { green: param.float("", {}) },
  ...{ draw(frame, { green }) { frame.clear([1, green, 0]); } },
  ${members}
});`;
}

const KERNEL = `import { Cover, Floats, Slice } from "tapline/kernel";
export function hang(band: Cover, from: i32): void {
  while (band.top >= from) band.row(band.top)[0] = 1;
}
export function churn(slice: Slice, numbers: Floats): void {
  while (numbers[1] === 0) numbers[0] = 1;
}`;

const LOOPS = {
  draw: spin(`draw() { ${LOOP} }`),
  paint: spin(`draw(frame) { frame.paint(() => { ${LOOP} }); }`),
  step: spin(`simulation: { warmup: 1, step() { ${LOOP} } }`),
  create: spin(`create() { ${LOOP} }`),
  "create, after an await": spin(`async create({ assets }) { await assets.read("demo.yaml"); ${LOOP} }`),
  "create, in a callback": spin(`create: ({ assets }) => assets.read("demo.yaml").then(() => { ${LOOP} })`),
  "a kernel": spin("draw(frame) { frame.run(kernel.hang, 0); }"),
  "the last band of a kernel": spin("draw(frame) { frame.run(kernel.hang, frame.height - 8); }"),
  "a kernel that computes": spin("create(context) { context.compute(kernel.churn, 64, context.floats(4)); }"),
};

const demoWith = (module: string) => folderWith({ "demo.yaml": DEMO, "fx/spin.ts": module, "fx/kernel.as.ts": KERNEL });
const STOPPED = /spin.*stopped after [\d.]+ s.*endless loop.*--frame-timeout/;

test("under edit, each kind of loop becomes its module's error, and the session carries on", async () => {
  const editor = await FakeEditor.start();
  onTestFinished(() => editor.close());
  const folder = demoWith(spin());
  const flags = [...OUTPUTS, "--threads=2", "--frame-timeout=0.5", ...setFlags({ connect: "on", port: editor.port })];
  const demo = await attach(new TaplineProcess(["edit", folder, ...flags]));
  const { state, ask } = await openSocket(demo.port);
  await ask({ type: "watch", slot: 0 });
  await editor.waitForRequests(GREEN);
  let key = 0;
  for (const [kind, module] of Object.entries(LOOPS)) {
    writeFiles(folder, { "fx/spin.ts": module });
    editor.setKey(GREEN, 0, ++key);
    await eventually(() => expect(state.problems, kind).toHaveLength(1));
    expect(`${state.problems[0]?.path}: ${state.problems[0]?.message}`, kind).toMatch(STOPPED);
    if (kind.includes("kernel")) expect(state.problems[0]?.message).toMatch(/kernel "(hang|churn)"/);
    writeFiles(folder, { "fx/spin.ts": spin() });
    await eventually(() =>
      expect([state.problems, Object.values(state.values)]).toEqual([[], expect.arrayContaining([key])]),
    );
  }
  writeFiles(folder, { "fx/spin.ts": spin("", LOOP) });
  await eventually(() => expect(state.demo.problem).toMatch(STOPPED));
  expect(state.demo.editor.state).toBe("connected");
  expect(demo.process.output.match(/Connected to/g)).toHaveLength(1);
});

describe("under render", () => {
  const render = (folder: string, ...flags: string[]) => {
    return ["render", folder, "--at=0", "--size=64x36", `--out=${join(folder, "out.png")}`, ...flags];
  };

  test.each(["draw", "a kernel"] as const)("a loop in %s is an error", async (kind) => {
    const folder = demoWith(LOOPS[kind]);
    const { status, stderr } = await tapline(render(folder, "--frame-timeout=0.3"));
    expect([status, stderr]).toEqual([1, expect.stringMatching(STOPPED)]);
    expect(readdirSync(folder).sort()).toEqual(["demo.yaml", "fx"]);
  });

  test("a slow frame can be allowed", async () => {
    const folder = demoWith(spin("draw() { for (const end = Date.now() + 600; Date.now() < end; ); }"));
    expect((await tapline(render(folder, "--frame-timeout=0.3"))).status).toBe(1);
    expect((await tapline(render(folder, "--frame-timeout=0"))).status).toBe(0);
  });

  test.each(["SIGINT", "SIGTERM"] as const)("%s ends a loop that has no limit, and leaves no file", async (signal) => {
    const folder = demoWith(LOOPS.draw);
    const process = new TaplineProcess(render(folder, "--frame-timeout=0"));
    await process.waitFor(/looping/);
    // The thread that hears signals may still be starting.
    const again = setInterval(() => process.child.kill(signal), 200);
    const { status, stderr } = await process.ended.finally(() => clearInterval(again));
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/looping\nInterrupted before the output was complete.\n$/),
    ]);
    expect(readdirSync(folder).sort()).toEqual(["demo.yaml", "fx"]);
  });

  test("a long catch-up shows its progress, and Ctrl-C ends it", async () => {
    const folder = folderWith({});
    const process = new TaplineProcess(["render", "--module=flui2d", "--at=600:00", `--out=${folder}/out.png`]);
    await process.waitFor(/Simulating up to 600:00.*\d+%/);
    expect((await process.stop()).status).toBe(1);
    expect(readdirSync(folder)).toEqual([]);
  });
});

test("under edit, SIGTERM ends a loop that has no limit, with no word of it", async () => {
  const process = new TaplineProcess(["edit", demoWith(LOOPS.draw), ...OUTPUTS, "--frame-timeout=0", ...setFlags()]);
  await process.waitFor(/looping/);
  const again = setInterval(() => process.child.kill("SIGTERM"), 200);
  const { status, stderr } = await process.ended.finally(() => clearInterval(again));
  expect([status, stderr]).toEqual([0, expect.stringMatching(/looping\n$/)]);
});

test("a cursor at the last row that an editor can send stalls nothing", async () => {
  const editor = await FakeEditor.start();
  onTestFinished(() => editor.close());
  const scene = "compose(layers=[flui2d, plato(spin_rate=noise(hz=2))])";
  const folder = folderWith({ "demo.yaml": `scenes:\n  0: ${scene}\n` });
  const demo = await attach(
    new TaplineProcess(["edit", folder, ...OUTPUTS, ...setFlags({ connect: "on", port: editor.port })]),
  );
  const { state, ask } = await openSocket(demo.port);
  await editor.waitForRequests("/scene");
  editor.pause();
  editor.seek(2 ** 31 - 1);
  await eventually(() => expect(state.playhead.seconds).toBeGreaterThan(1e8));
  expect((await ask({ type: "list" })).ok).toBe(true);
  expect((await demo.process.stop()).status).toBe(0);
});

describeWith([...xvfb, sdl], "in a window", () => {
  test("Esc ends a loop that has no limit", async () => {
    const display = await startDisplay();
    onTestFinished(() => display.close());
    const folder = demoWith(spin(`draw(frame) { if (frame.time > 0 && frame.time < 100) { ${LOOP} } }`));
    const flags = ["--video=sdl,size=160x90", "--audio=mem", "--title=looping", "--frame-timeout=0", ...setFlags()];
    const process = new TaplineProcess(["edit", folder, ...flags], { env: display.env });
    await process.waitFor(/looping/);
    await display.findWindow("looping");
    await display.xdotool("key", "Escape");
    expect((await process.ended).status).toBe(0);
  });
});
