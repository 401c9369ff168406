import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { wavOf } from "../../src/audio/wav-of.ts";
import { chromium } from "../support/browser.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { launchBrowser } from "../support/launch-browser.ts";
import { opengl } from "../support/opengl.ts";
import { describeWith, program } from "../support/requirements.ts";
import { sdl } from "../support/sdl.ts";
import { tapline } from "../support/tapline.ts";
import { bonzomatic, closeness, exported, type Files, isf, pass, QUARTERS, toy } from "./helpers.ts";

const TONE = Int16Array.from({ length: 4 * 44_100 }, (_, at) => 20_000 * Math.sin((2 * Math.PI * 100 * at) / 2048));
const RENDER = ["--size=32x18", "--fps=2", "--threads=1", "--out=-"];

/** A demo in the folder `demo`, whose scenes last a second each. */
function demoOf(scenes: string[], files: Files, more = ""): string {
  const keys = [...scenes.keys(), 99999].map((slot, at) => [8 * at, slot]);
  return folderWith({
    "demo/demo.yaml": `base: a.rocket\nbpm: 60\n${more}\nscenes: ${JSON.stringify(scenes)}`,
    "demo/a.rocket": rocketDocument({ "/scene": keys }),
    ...files,
  });
}

describeWith([opengl, chromium], "a page", () => {
  test("draws shaders as render does, with inputs, feedback and music", async () => {
    const scenes = [
      "shader(file=live, inputs=[moire], distance=sin(hz=0.3), portable=on)",
      "shader(file=buffers, resolution=0.5)",
      "compose(layers=[plasma, shader(file=filter, alpha=on)])",
    ];
    const files = {
      "demo/a.wav": wavOf({ samples: TONE, channels: 1, sampleRate: 44_100, duration: 4 }),
      "demo/q.png": QUARTERS,
      "demo/live": bonzomatic(
        // The translator renames a uniform that has the name of a function.
        "o = vec4(texture(texTex1, uv).r * distance, texelFetch(texFFT, 100, 0).x, sin(uv.y * 3), 1);",
        "uniform float distance;\nvec2 uv = gl_FragCoord.xy / v2Resolution;",
      ),
      "demo/buffers": exported(
        pass("Buffer A", toy("o = texture(iChannel0, p / iResolution.xy) + p.xyxy;"), "A"),
        pass("Image", toy("o = texture(iChannel0, p / iResolution.xy) / 400.0;"), "A"),
      ),
      "demo/filter": isf(
        { IMPORTED: { q: { PATH: "q.png" } }, INPUTS: [{ NAME: "inputImage", TYPE: "image" }] },
        "gl_FragColor = vec4(IMG_THIS_PIXEL(inputImage).bgr * IMG_THIS_PIXEL(q).rgb, 0.7);",
      ),
    };
    const cwd = demoOf(scenes, files, "music: a.wav");
    expect(await tapline(["pack", "demo", "--out", "a.html"], { cwd })).toMatchObject({ status: 0 });
    const { bytes } = await tapline(["render", "demo", ...RENDER], { cwd });
    const browser = await launchBrowser(["--enable-unsafe-swiftshader"]);
    onTestFinished(() => browser.close());
    const size = { width: 32, height: 18 };
    const page = await browser.newPage({ offline: true, screen: size, viewport: size });
    await page.goto(pathToFileURL(join(cwd, "a.html")).href);
    for (const frame of [3, 1, 5]) {
      const drawn = await page.evaluate<number[]>(`tapline.frameAt(${frame / 2}, 32, 18).then((bytes) => [...bytes])`);
      const expected = bytes.subarray(frame * drawn.length, (frame + 1) * drawn.length);
      expect(new Set(expected).size).toBeGreaterThan(20);
      expect(closeness(Uint8Array.from(drawn), expected), scenes[frame >> 1]).toBeGreaterThan(30);
    }
  });

  test("is refused, with the reason, where WebGL2 cannot run a shader", async () => {
    const cwd = demoOf(["shader(file=a)"], { "demo/a": bonzomatic("o = vec4(bitCount(int(fGlobalTime)));") });
    const { status, stderr } = await tapline(["pack", "demo", "--out", "a.html"], { cwd });
    expect([status, existsSync(join(cwd, "a.html"))]).toEqual([1, false]);
    expect(stderr).toMatch(/WebGL2 cannot run a\..*\na:8: bitCount: WebGL2 lacks it/);
  });
});

describeWith([opengl, sdl, program("unzip")], "a zip", () => {
  test("holds a shader with all that it includes, also from outside the demo's folder", async () => {
    const cwd = demoOf(["shader(file=in/a)", "shader(file=b)"], {
      "demo/in/a": toy("o = INK;", '#include "../../lib/ink"'),
      "demo/b": toy("o = vec4(0, 1, 0, 1);"),
      "lib/ink": "#define INK vec4(1, 0, 0, 1)",
    });
    expect(await tapline(["pack", "demo", "--out", "a.zip"], { cwd })).toMatchObject({ status: 0 });
    const { bytes } = await tapline(["render", "demo", ...RENDER], { cwd });
    for (const folder of ["demo", "lib"]) rmSync(join(cwd, folder), { recursive: true });
    execFileSync("unzip", ["-q", "a.zip", "-d", "out"], { cwd });
    const files = readdirSync(join(cwd, "out"), { recursive: true, encoding: "utf8" });
    const find = (end: string) => join(cwd, "out", files.find((file) => file.endsWith(end))!);
    const packed = execFileSync(process.execPath, [find("dist/tapline.js"), "render", find("release.yaml"), ...RENDER]);
    expect([packed.toString("hex", 0, 4), packed.equals(bytes)]).toEqual(["ff0000ff", true]);
  });
});
