import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { FolderShaders } from "../../src/shader/node/folder-shaders.ts";
import { folderWith } from "../support/demo-folder.ts";
import { opengl } from "../support/opengl.ts";
import { describeWith } from "../support/requirements.ts";
import { editDemo, listenToReports, SCENES } from "./keyed-demo.ts";

const SOLID = "void mainImage(out vec4 o, in vec2 p) { o = vec4(1); }\n";

async function open() {
  listenToReports();
  const top = folderWith({
    "private.glsl": `uniform float hidden;\n#include "hidden.glsl"\n${SOLID}`,
    "demo/demo.yaml": `base: keys\n${SCENES}`,
    "demo/includes.glsl": `#include "../private.glsl"\n${SOLID}`,
    "demo/solid.glsl": SOLID,
    "demo/fade.glsl": "vec4 transition(vec2 uv) { return mix(getFromColor(uv), getToColor(uv), progress); }\n",
  });
  const folder = join(top, "demo");
  symlinkSync(join(top, "private.glsl"), join(folder, "link.glsl"));
  return { folder, ...(await editDemo(folder)) };
}

it("a client learns nothing of a file outside the demo's folder, not even whether it exists", async () => {
  const { folder, ask } = await open();
  const outside = ["../private.glsl", "../absent.glsl", "link.glsl"];
  const scenes = ["shader", "video", "scroller"].flatMap((name) => outside.map((file) => `${name}(file="${file}")`));
  for (const request of [
    ...[...scenes, "compose(layers=[shader(file=includes.glsl, typo=1)])"].map((settings) => ({
      type: "add",
      settings,
    })),
    ...outside.map((music) => ({ type: "configure", music })),
    { type: "transition", from: 0, to: 1, style: outside[0] },
  ]) {
    const reply = JSON.stringify(await ask(request));
    expect(reply).toMatch(/outside the demo's folder/);
    expect(reply).not.toMatch(/hidden|no such file/);
  }
  expect(FolderShaders.of(folder).paths).toEqual([]);
});

it("judges the music's path as it is written, without the spaces around it", async () => {
  const { session, text } = await open();
  const before = text();
  expect(() => session.edit([{ type: "configure", music: " ../../tune.wav" }])).toThrow(/outside the demo's folder/);
  expect(text()).toBe(before);
});

describeWith([opengl], "a transition shader", () => {
  it("is keyed and listed as a mixer is", async () => {
    const { ask, playing } = await open();
    const request = { type: "transition", from: 0, to: 1, row: 8, rows: 4 };
    expect(await ask({ ...request, style: "solid.glsl" })).toMatchObject({
      error: expect.stringMatching(/not a transition/),
    });
    expect(await ask({ ...request, style: "fade.glsl" })).toMatchObject({ ok: true, slot: 2 });
    expect(playing()["/scenes/[2]/shader:progress"]?.join(" ")).toBe("8,0,1 12,1,0");
    await ask({ type: "transition", from: 1, to: 0 });
    await ask({ type: "add", settings: "shader(file=solid.glsl)" });
    const reply = await ask({ type: "list" });
    expect(reply.ok && reply.scenes?.filter(({ transition }) => transition).map(({ slot }) => slot)).toEqual([2, 3]);
  });
});
