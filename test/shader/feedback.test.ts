import { expect, onTestFinished, test, vi } from "vitest";
import { FolderShaders } from "../../src/shader/node/folder-shaders.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { opengl } from "../support/opengl.ts";
import { describeWith } from "../support/requirements.ts";
import { digest } from "../support/rig.ts";
import { tapline } from "../support/tapline.ts";
import { bonzomatic, colors, exported, isf, pass, shaderRig, toy } from "./helpers.ts";

const PIXEL = "texelFetch(iChannel0, ivec2(p), 0)";
const FILES = {
  // It counts in floats, well past what a byte holds.
  counter: exported(
    pass("Common", "uniform float gain; // = 1"),
    pass("Buffer A", toy(`o = iFrame == 0 ? vec4(1000) : ${PIXEL} + gain;`), "A"),
    pass("Image", toy(`o = vec4(${PIXEL}.x - 1000.0, iFrame, 0, 1) / 255.0;`), "A"),
  ),
  smear: bonzomatic(
    "vec2 uv = gl_FragCoord.xy / v2Resolution; o = mix(texture(texPreviousFrame, uv + 0.03), vec4(fract(uv + fGlobalTime), 0, 1), 0.05);",
  ),
  splat: bonzomatic(
    "uint n = imageLoad(computeTexBack[1], ivec2(0)).x; o = vec4(n) / 255.0; imageAtomicAdd(computeTex[1], ivec2(0), gl_FragCoord.x + gl_FragCoord.y < 1.5 ? n : 1u);",
    "layout(r32ui) uniform coherent uimage2D[3] computeTex;\nlayout(r32ui) uniform coherent uimage2D[3] computeTexBack;",
  ),
  trails: isf(
    { INPUTS: [{ NAME: "inputImage", TYPE: "image" }], PASSES: [{ TARGET: "past", PERSISTENT: true, FLOAT: true }] },
    "gl_FragColor = mix(IMG_THIS_PIXEL(past), IMG_THIS_PIXEL(inputImage), 0.02);",
  ),
  invert: isf({ INPUTS: [{ NAME: "inputImage", TYPE: "image" }] }, "gl_FragColor = 1.0 - IMG_THIS_PIXEL(inputImage);"),
};

async function spyOn(method: "step" | "upload" | "download") {
  const spy = vi.spyOn(await FolderShaders.of(".").openGraphics(), method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

describeWith([opengl], "shaders with feedback", () => {
  test.each([
    "shader(file=smear)",
    "shader(file=trails, inputs=[drizzle])",
    "compose(layers=[plasma, swarm, shader(file=trails), shader(file=trails, resolution=0.5), stars])",
    "shader(file=trails, inputs=[compose(layers=[shader(file=smear), shader(file=trails)])])",
  ])("%s has the same bytes at 24 and 60 fps, cold and sought backwards", async (settings) => {
    const cold = digest(await (await shaderRig(settings, FILES)).draw(1.25, 18, 10));
    for (const fps of [24, 60]) {
      const rig = await shaderRig(settings, FILES, { checkpointBytes: fps === 24 ? 0 : undefined });
      const steps = await spyOn("step");
      steps.mockClear();
      const seen = new Set<string>();
      for (let frame = 0; frame < 1.25 * fps; frame++) seen.add(digest(await rig.draw(frame / fps, 18, 10)));
      expect(digest(await rig.draw(1.25, 18, 10)), `${fps} fps`).toBe(cold);
      expect(seen.size).toBeGreaterThan(fps);
      // No step is taken twice.
      expect(steps.mock.calls.length).toBe(76 * (settings.split("shader(").length - 1));
      await rig.draw(1.4, 18, 10);
      expect(digest(await rig.draw(1.25, 18, 10)), "sought backwards").toBe(cold);
    }
  });

  test.each([
    "shader(file=smear)",
    "shader(file=trails, inputs=[drizzle])",
    "compose(layers=[plasma, shader(file=trails)])",
  ])("%s under refs, at two times in one frame and in reverse, is what it is alone at each", async (settings) => {
    const path = `/module/montage/tiles/[0]/${settings.split("(")[0]}`;
    const refs = `ref(path=${path}, offset=0.8, speed=-1), ref(path=${path}, speed=2)`;
    const rig = await shaderRig(`montage(tiles=[${settings}, ${refs}, blank])`, FILES, { checkpointBytes: 0 });
    const alone = await shaderRig(`montage(tiles=[${settings}])`, FILES);
    for (const time of [0.1, 0.15, 0.3]) {
      const tiles = (await colors(rig, time, 4, 2)).split(" ");
      const wanted = [];
      for (const own of [time, 0.8 - time, 2 * time]) wanted.push(...(await colors(alone, own, 2, 1)).split(" "));
      expect(tiles.slice(0, 6), `at ${time}`).toEqual(wanted);
    }
  });

  test.each(["speed=2", "offset=0.3", "offset=0.6, speed=-1"])(
    "a filter of the picture below, under a ref with %s, has the same bytes in any order and in a shard",
    async (time) => {
      const scenes = `  0: compose(layers=[moire, ref(scene=1, ${time})])\n  1: compose(layers=[plasma, shader(file=trails)])`;
      const cwd = folderWith({
        ...FILES,
        "demo.yaml": `base: a.rocket\nbpm: 60\nscenes:\n${scenes}`,
        "a.rocket": rocketDocument({
          "/scene": [
            [0, 0],
            [2, 1],
            [3, 0],
            [4, 99999],
          ],
        }),
      });
      const render = async (...more: string[]) =>
        (await tapline(["render", ".", "--size=4x2", "--fps=24", "--threads=1", "--out=-", ...more], { cwd })).bytes;
      const [whole, shard] = await Promise.all([render(), render("--shard=3/3")]);
      expect(whole.length).toBe(12 * 32);
      expect(shard).toEqual(whole.subarray(8 * 32));

      const tiles = `compose(layers=[plasma, shader(file=trails)]), ref(path=/module/montage/tiles/[0]/compose, ${time})`;
      const open = () => shaderRig(`montage(tiles=[${tiles}])`, FILES);
      const scrubbed = await open();
      for (const at of [0.4, 0.1, 0.25, 0.1]) {
        expect(await colors(scrubbed, at, 8, 4), `at ${at}`).toBe(await colors(await open(), at, 8, 4));
      }
    },
  );

  const tv = (channel: string) => `rtv(channels=[${channel}], duration=0.2, caption_duration=0)`;
  const FILTERED = "compose(layers=[plasma, shader(file=trails, inputs=[])])";
  const ownTime = (path: string) => `ref(path=/module/montage/tiles/${path}, offset=0.13)`;
  test.each([
    `compose(layers=[${tv("text")}, shader(file=trails)])`,
    `compose(layers=[${tv("text")}, shader(file=trails), shader(file=trails)])`,
    `shader(file=trails, inputs=[${tv("text")}]), ${ownTime("[0]/shader")}`,
    `shader(file=trails, inputs=[${tv(FILTERED)}])`,
    `${tv("text, ref(path=/module/montage/tiles/[1]/compose, offset=0, speed=1)")}, ${FILTERED}`,
    `${tv(FILTERED)}, ${ownTime("[0]/rtv")}`,
    `${ownTime("[1]/rtv")}, ${tv(FILTERED)}`,
  ])("%s, whose channels must load, has the same bytes played and sought cold", async (tiles) => {
    const open = () => shaderRig(`montage(tiles=[${tiles}])`, FILES);
    const played = await open();
    for (let frame = 0; frame < 7; frame++) {
      const drawn = digest(await played.draw(frame / 12, 64, 18));
      if (frame % 3 > 0) continue;
      // With no time to spare, each try takes only the fewest steps.
      const { stage, root } = await open();
      const picture = stage.renderer.createPicture({ width: 64, height: 18 });
      for (let tries = 0; ; tries++) {
        const { loading, progress } = stage.draw(picture, frame / 12, (into) => into.draw(root), { budget: 0 });
        if (!loading && progress === 1) break;
        expect(tries).toBeLessThan(200);
        await stage.loaded();
      }
      expect(digest(picture.pixels), `frame ${frame}`).toBe(drawn);
    }
  });

  test("the frame counter is 0 before the first step, whatever was drawn before", async () => {
    const rig = await shaderRig("shader(file=counter)", FILES);
    await rig.draw(0.1, 2, 2);
    expect(await colors(rig, -1)).toMatch(/^000000/);
  });

  test("a scrub starts from a checkpoint, within the budget, and a changed input drops them", async () => {
    const rig = await shaderRig("shader(file=counter)", FILES, { checkpointBytes: 2 * 64 });
    expect(await colors(rig, 0)).toMatch(/^000000/);
    expect(await colors(rig, 4)).toMatch(/^f0f000/);
    expect(rig.stage.checkpoints.bytes).toBe(2 * 64);
    const steps = await spyOn("step");
    expect(await colors(rig, 3.9)).toMatch(/^eaea00/);
    expect(steps.mock.calls.length).toBeLessThan(180);
    rig.hold("/module/shader/gain", 0.5);
    expect(await colors(rig, 4)).toMatch(/^78f000/);
  });

  test("a change in the picture below is a change of input", async () => {
    const over = (color: string) => shaderRig(`compose(layers=[blank(color=${color}), shader(file=trails)])`, FILES);
    const rig = await over("#000000");
    await rig.draw(1.1, 2, 2);
    rig.hold("/module/compose/layers/[0]/blank/color.r", 1);
    expect(await colors(rig, 1.1)).toBe(await colors(await over("#ff0000"), 1.1));
  });

  test("Bonzomatic's images start each step empty, with the step before beside them", async () => {
    expect(await colors(await shaderRig("shader(file=splat)", FILES), 5 / 60)).toMatch(/^0f0f0f/);
  });

  test("shaders that feed each other are read back once", async () => {
    const chain = "compose(layers=[shader(file=invert, inputs=[shader(file=counter)]), shader(file=invert)])";
    const rig = await shaderRig(chain, FILES);
    await rig.draw(0, 2, 2);
    const [uploads, downloads] = [await spyOn("upload"), await spyOn("download")];
    expect(await colors(rig, 2 / 60)).toMatch(/^020200/);
    expect([uploads.mock.calls.length, downloads.mock.calls.length]).toEqual([0, 1]);
  });

  test("a shard has the bytes of the whole render, with keys and music", async () => {
    const samples = Int16Array.from(
      { length: 44_100 },
      (_, at) => at * 0.5 * Math.sin((2 * Math.PI * 100 * at) / 2048),
    );
    const { wavOf } = await import("../../src/audio/wav-of.ts");
    const cwd = folderWith({
      "demo.yaml": "base: a.rocket\nbpm: 60\nmusic: a.wav\nscenes: [blank, shader(file=a)]",
      "a.wav": wavOf({ samples, channels: 1, sampleRate: 44_100, duration: 1 }),
      "a.rocket": rocketDocument({
        "/scene": [
          [0, 0],
          [2, 1],
          [8, 99999],
        ],
        "/scenes/[1]/shader:level": [
          [2, 0, 1],
          [8, 1],
        ],
      }),
      a: bonzomatic(
        "o = mix(texture(texPreviousFrame, vec2(0.5)), vec4(level, texelFetch(texFFT, 100, 0).x, 0, 1), 0.1);",
        "uniform float level;",
      ),
    });
    const render = async (...more: string[]) =>
      (await tapline(["render", ".", "--size=2x2", "--fps=24", "--threads=1", "--out=-", ...more], { cwd })).bytes;
    const [whole, shard] = [await render(), await render("--shard=2/2")];
    expect(shard).toEqual(whole.subarray(12 * 16));
    expect(Math.min(...whole.subarray(-4, -2))).toBeGreaterThan(100);
  });
});
