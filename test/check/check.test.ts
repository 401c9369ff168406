import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { encodeWav } from "../../demos/synth/wav.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { describeWith, program } from "../support/requirements.ts";
import { TAPLINE, tapline } from "../support/tapline.ts";

const END = 99999;
const KEY = [[0, 1]];
type Tracks = Record<string, number[][]>;

/** Scene N is on line N + 4, and `more` follows the scenes. */
function demo(scenes: string[], tracks: Tracks, more = "", files = {}) {
  const table = scenes.map((scene, slot) => `  ${slot}: ${scene}\n`).join("");
  const yaml = `bpm: 120\nbase: demo.rocket\nscenes:\n${table}${more}`;
  return folderWith({ "demo.yaml": yaml, "demo.rocket": rocketDocument(tracks), ...files });
}

/** Each scene for 16 rows, which is a second, and then the end. */
const inTurn = (...slots: number[]): Tracks => ({ "/scene": [...slots, END].map((slot, index) => [index * 16, slot]) });
const check = (cwd: string, ...flags: string[]) => tapline(["check", "demo.yaml", ...flags], { cwd });

describe("check", () => {
  test("lists the spans of a sound demo, counting a scene that only a ref shows", async () => {
    const scenes = ["plasma(label=intro)", "moire", "mixer(a_module=ref(scene=intro), b_module=ref(scene=1))"];
    const cwd = demo(scenes, { ...inTurn(0, 2), "/scenes/[2]/mixer:T": [[16, 0]], "/old/empty": [] });
    const { status, stdout } = await check(cwd);
    expect(stdout).toMatch(/0-16 +0:00.000-0:01.000 +0 plasma "intro"\n +16-32 +0:01.000-0:02.000 +2 mixer\n/);
    expect(stdout).toMatch(/32 +0:02.000 +99999 \(the end\)\n\nNo problems.\n$/);
    expect(status).toBe(0);
    expect((await check(cwd, "--set", "bpm=60")).stdout).toContain("0:02.000-0:04.000");
  });

  test("reports every bad scene and setting by line, and blames nothing else for them", async () => {
    const scenes = ["moire(label=a, rigns=3)", "plasm", "ref(scene=a)", "blank(label=b)", "blank(label=b)"];
    const { status, stdout } = await check(
      demo(scenes, { ...inTurn(0, 1, 2, 3), "/scenes/a/moire:n_rings": KEY }, "rpb: x"),
    );
    expect(stdout).toMatch(/demo.yaml:4: error: .*"rigns". Did you mean "rings"/);
    expect(stdout).toMatch(/demo.yaml:5: error: .*Did you mean "plasma"/);
    expect(stdout).toMatch(/demo.yaml:8: error: scene 3 has the label "b" too/);
    expect(stdout).toMatch(/demo.yaml:9: error: rpb: /);
    expect(stdout).toContain("4 errors, 0 warnings.");
    expect(status).toBe(1);
  });

  test("finds empty slots, a missing end and scenes that never show", async () => {
    const { status, stdout } = await check(
      demo(["plasma", "moire"], {
        "/scene": [
          [0, 0],
          [8, 7],
        ],
      }),
    );
    expect(stdout).toContain("error: the /scene key at row 8 points at slot 7, which is empty");
    expect(stdout).toContain("error: the demo has no end");
    expect(stdout).toContain("demo.yaml:5: warning: scene 1 is never shown");
    expect(status).toBe(1);
  });

  test("gives one error for a curve that sweeps to the end, and warns of keys after it", async () => {
    const { stdout } = await check(
      demo(["plasma"], {
        "/scene": [
          [0, 0, 1],
          [64, END],
          [80, 0],
        ],
      }),
    );
    expect(stdout).toContain("empty slots 1 to 99998. Make the key at row 0 a step key.");
    expect(stdout).toContain("warning: the /scene key at row 80 comes after the end");
    expect(stdout).toContain("1 error, 1 warning.");
  });

  test("finds broken and cyclic refs that no frame would reach", async () => {
    const scenes = [
      "mixer(label=intro, position=0, b_module=ref(scene=intor))",
      "compose(layers=[ref(scene=2, opacity=0)])",
      "ref(scene=1)",
      "ref(path=/module/rkt/scenes/intro/mixr)",
    ];
    const { status, stdout } = await check(demo(scenes, inTurn(0, 1, 2, 3)));
    expect(stdout).toMatch(
      /:4: error: \/scenes\/intro\/mixer\/b_module\/ref: scene "intor" does not exist.* "intro"\?/,
    );
    expect(stdout).toMatch(/:5: error: .*leads back to this ref/);
    expect(stdout).toMatch(/:7: error: .*Did you mean "\/module\/rkt\/scenes\/intro\/mixer"/);
    expect(stdout).toContain("4 errors, 0 warnings.");
    expect(status).toBe(1);
  });

  test("prints the renames that mend a moved, a relabelled and a wrapped scene", async () => {
    const cwd = demo(["moire", "moire", "mixer(label=fade)", "compose(layers=[blank, mixer])"], {
      ...inTurn(0, 1, 2, 3),
      "/scenes/[0]/moire:n_rings": KEY,
      "/scenes/[7]/moire:n_rings": KEY,
      "/scenes/[7]/moire:color.r": KEY,
      "/scenes/[2]/mixer:T": KEY,
      "/scenes/[2]/mixer:b_module/compose/layers/[0]/drizzle/opacity": KEY,
      "/scenes/[3]/mixer:T": KEY,
    });
    const { status, stdout } = await check(cwd);
    const renames = [...stdout.matchAll(/tapline tracks rename demo.rocket (\S+) (\S+)/g)].map((match) =>
      match.slice(1).map((word) => word.replace(/^['"]|['"]$/g, "")),
    );
    expect(renames.toSorted()).toEqual([
      ["/scenes/[2]/", "/scenes/fade/"],
      ["/scenes/[3]/mixer:", "/scenes/[3]/compose:layers/[1]/mixer/"],
      ["/scenes/[7]/", "/scenes/[1]/"],
    ]);
    expect(status).toBe(0);
    for (const words of renames) await tapline(["tracks", "rename", "demo.rocket", ...words], { cwd });
    expect((await check(cwd)).stdout).toContain("No problems.");
  });

  test("names the tap that a misspelt track is close to", async () => {
    const { stdout } = await check(demo(["moire"], { ...inTurn(0), "/scenes/[0]/moire:rings": KEY, cam: KEY }));
    expect(stdout).toMatch(/:4: warning: .*moire:rings" has keys but matches no tap. Did you mean ".*moire:n_rings"/);
    expect(stdout).toMatch(/"cam" has keys but matches no tap. "tapline tracks prune"/);
  });

  test("reports missing and unreadable files together", async () => {
    const cwd = demo(["plasma"], {}, "music: song.ogg\nmodules: [effects]", { "demo.rocket": "<sync><tracks><track" });
    const { status, stdout } = await check(cwd);
    expect(stdout).toMatch(/:2: error: .*demo.rocket/);
    expect(stdout).toMatch(/:5: error: .*song.ogg: there is no such music file/);
    expect(stdout).toMatch(/:6: error: the module folder .*effects does not exist/);
    expect(status).toBe(1);
    expect((await check(cwd, "--set", "base=sync/demo")).stdout).toMatch(/error: there are no tracks at .*sync/);
  });

  test("reports a missing image once, also in a channel, and a file that is no image", async () => {
    const scenes = ["image(file=gone.png)", "rtv(channels=[blank, image(file=lost.png)])", "image(file=demo.rocket)"];
    const { stdout } = await check(demo(scenes, inTurn(0, 1, 2)));
    expect(stdout).toMatch(/:4: error: \/scenes\/\[0\]\/image: .*gone.png does not exist/);
    expect(stdout).toMatch(/:5: error: .*channels\/\[1\]\/image: .*lost.png does not exist/);
    expect(stdout).toMatch(/:6: error: .*it fails when drawn: .*demo.rocket/);
  });

  test("finds the author's module that fails where a transition hides it, and the one that does not compile", async () => {
    const files = {
      "fx/boom.ts": `import { defineModule } from "tapline";
        export default defineModule({ name: "boom", description: "", params: {}, draw() { throw new Error("no luck"); } });`,
      "fx/typo.ts": "export default {{",
    };
    const { stdout } = await check(demo(["mixer(position=0, b_module=boom)"], inTurn(0), "modules: [fx]", files));
    expect(stdout).toMatch(/:4: error: .*b_module\/boom: it fails when drawn: fx.boom.ts:2: no luck/);
    expect(stdout).toMatch(/:5: error: fx.typo.ts:1: /);
    expect(stdout).toContain("2 errors, 0 warnings.");
  });

  test("refuses a ref to a channel whose rtv is never drawn with it", async () => {
    const rtv = "rtv(channels=[blank])";
    const ref = (path: string) => `ref(path=/module/rkt/scenes/${path}/rtv/channel/blank)`;
    const scenes = [rtv, ref("[0]"), `compose(layers=[${rtv}, ${ref("[2]/compose/layers/[0]")}])`];
    const { stdout } = await check(demo(scenes, inTurn(0, 1, 2)));
    expect(stdout).toMatch(/:5: error: .*exists only while the module that makes it is drawn.*\n1 error/s);
  });

  test("counts the tracks of rtv's channels as used, and so does prune", async () => {
    const later = "/scenes/[0]/rtv:channel/moire/n_rings";
    const cwd = demo(["rtv(channels=[blank])"], { ...inTurn(0), [later]: KEY, "/scenes/[0]/rtv:nothing": KEY });
    expect((await check(cwd)).stdout).toMatch(/rtv:nothing" has keys.*\n0 errors, 1 warning/);
    const { stdout } = await tapline(["tracks", "prune", ".", "--dry-run"], { cwd });
    expect(stdout.match(/Would remove \S+/g)).toEqual(["Would remove /scenes/[0]/rtv:nothing"]);
  });

  test("warns of music that stops early", async () => {
    const silence = new Float32Array(100);
    const files = { "a.wav": encodeWav({ left: silence, right: silence }) };
    const { stdout } = await check(demo(["plasma"], inTurn(0, 0, 0, 0), "music: a.wav", files));
    expect(stdout).toMatch(/:5: warning: the music stops at 0:00.002 and the demo at 0:04.000/);
  });

  test("exits 2 where the file cannot be read at all", async () => {
    const cwd = folderWith({ "demo.yaml": "scenes: [plasma\n" });
    expect(await check(cwd)).toMatchObject({ status: 2, stderr: expect.stringMatching(/^demo.yaml:\d+: /) });
    expect((await tapline(["check", "absent.yaml"], { cwd })).status).toBe(2);
  });

  test("--flashes warns of the scene that flashes, and only of that", async () => {
    const cwd = demo(["blank", "mixer(style=flicker, position=0.5, a_module=blank, b_module=plasma)"], inTurn(0, 1, 1));
    const { status, stdout } = await check(cwd, "--flashes");
    expect(stdout).toMatch(/:5: warning: up to \d+ flashes a second in 0:0[01].\d+-0:0[23]/);
    expect(status).toBe(0);
    expect((await check(demo(["blank"], inTurn(0)), "--flashes")).stdout).toContain("No second has more than 3");
  });
});

describeWith([program("strace")], "check, watched", () => {
  test("opens no socket and writes no file, though the demo asks to connect", () => {
    const cwd = demo(["plasma"], inTurn(0), "connect: on\nlisten: on");
    const log = join(folderWith({}), "calls");
    const calls = "trace=socket,connect,bind,openat,mkdir,rename";
    execFileSync("strace", ["-f", "-o", log, "-e", calls, process.execPath, TAPLINE, "check", "."], { cwd });
    expect(readFileSync(log, "utf8")).toContain("demo.rocket");
    expect(readFileSync(log, "utf8")).not.toMatch(/socket\(|connect\(|bind\(|O_WRONLY|O_RDWR|mkdir\(|rename\(/);
  });
});

describe("tracks prune", () => {
  const tracks = { ...inTurn(0), "/scenes/[0]/moire:n_rings": KEY, "/scenes/[5]/moire:n_rings": KEY };
  const names = async (cwd: string, source: string) =>
    Object.keys(JSON.parse((await tapline(["tracks", "dump", source, "--json"], { cwd })).stdout));

  test("removes unused tracks from the demo's base, after a dry run that does not", async () => {
    const cwd = demo(["moire"], tracks);
    const dry = await tapline(["tracks", "prune", "demo.yaml", "--dry-run"], { cwd });
    expect(dry.stdout).toContain("Would remove /scenes/[5]/moire:n_rings (1 key)");
    expect(await names(cwd, "demo.rocket")).toHaveLength(3);
    await tapline(["tracks", "prune", "demo.yaml"], { cwd });
    expect(await names(cwd, "demo.rocket")).toEqual(["/scene", "/scenes/[0]/moire:n_rings"]);
    expect(readdirSync(cwd).filter((name) => name.includes("backup"))).toHaveLength(1);
  });

  test("prunes another source, and refuses a demo with a bad scene", async () => {
    const cwd = demo(["moire"], tracks, "", { "other.rocket": rocketDocument(tracks) });
    await tapline(["tracks", "prune", ".", "other.rocket"], { cwd });
    expect([(await names(cwd, "other.rocket")).length, (await names(cwd, "demo.rocket")).length]).toEqual([2, 3]);
    expect((await tapline(["tracks", "prune", "."], { cwd: demo(["moier"], tracks) })).status).toBe(2);
  });
});
