import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { packagePath } from "../../src/support/package-path.ts";
import { TINT_MODULE } from "../support/author-module.ts";
import { node, npm, run } from "../support/npm.ts";
import { TaplineProcess } from "../support/tapline.ts";
import { writeFiles } from "../support/write-files.ts";

const root = realpathSync(mkdtempSync(join(tmpdir(), "tapline-install-")));
const source = join(root, "source");
const INSTALL = ["install", "--no-audit", "--no-fund", "--prefer-offline"];

// SDL's install script downloads a binary from outside the registry, so neither way runs it. Between them they have
// both states that it can leave: a package with no binary, and no package.
const WAYS = {
  async "npm pack's tarball"(project: string) {
    symlinkSync(packagePath("node_modules"), join(source, "node_modules"), "junction");
    await npm(source, "pack", "--pack-destination", root).finally(() => rmSync(join(source, "node_modules")));
    await npm(
      project,
      ...INSTALL,
      "--ignore-scripts",
      join(root, readdirSync(root).find((name) => name.endsWith(".tgz"))!),
    );
  },
  async "a git URL"(project: string) {
    await npm(source, "pkg", "delete", "optionalDependencies");
    await run(source, "git", "init", "-q");
    await run(source, "git", "add", "-A");
    await run(source, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "Test");
    await npm(project, ...INSTALL, "--allow-git=root", `git+${pathToFileURL(source)}`);
  },
};

const CONSUMER = `import { defineModule, param } from "tapline";
import { TrackSet } from "tapline/rocket";

const track = new TrackSet().get("x");
track.replace([{ row: 0, value: 0, type: 1 }, { row: 4, value: 8, type: 0 }]);
const module = defineModule({
  name: "dim",
  description: "Grey",
  params: { level: param.float("Level", { default: 1 }) },
  draw(frame, { level }) {
    frame.clear([level, level, level]);
    // @ts-expect-error A float is no string.
    level.toUpperCase();
  },
});
// @ts-expect-error A row is no string.
export const misuse = () => track.valueAt("1");
console.log(module.name, track.valueAt(1));
`;

beforeAll(async () => {
  const files = (await run(packagePath(), "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split(
    "\0",
  );
  for (const name of files.filter((name) => name !== "" && existsSync(packagePath(name)))) {
    cpSync(packagePath(name), join(source, name));
  }
});
afterAll(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));

describe.each(Object.entries(WAYS))("installed from %s", (way, install) => {
  const project = join(root, `a project ${Object.keys(WAYS).indexOf(way)}`);
  const script = join(project, "node_modules", "tapline", "dist", "tapline.js");
  const start = (...args: string[]) => new TaplineProcess(args, { cwd: project }, script);
  const LIVE = ["--video=mem,size=160x90,fps=30", "--audio=mem", "--threads=2"];

  beforeAll(async () => {
    writeFiles(project, { "package.json": JSON.stringify({ private: true, type: "module" }) });
    await install(project);
    await npm(project, "exec", "--no", "--", "tapline", "init", "demo");
  });

  test("the demo that init writes passes check, and plays to its end", async () => {
    expect(await start("check", "demo").ended).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("No problems."),
    });
    const { status, stderr } = await start("play", "demo", ...LIVE, "--set", "bpm=4000").ended;
    expect([status, stderr.replace(/FPS: \d+\n/g, "")]).toEqual([0, ""]);
  });

  test("edit serves the web client", async () => {
    const settings = ["connect=off", "listen=on", "listen_port=0", "web_port=0"].flatMap((setting) => [
      "--set",
      setting,
    ]);
    const editing = start("edit", "demo", ...LIVE, ...settings);
    const [address] = await editing.waitFor(/http:\/\/\S+[\w/]/);
    const page = await (await fetch(address)).text();
    const parts = [...page.matchAll(/(?:src|href)="([^"]+\.(?:js|css))"/g)].map((match) => match[1]!);
    expect(parts.some((part) => part.endsWith(".js"))).toBe(true);
    for (const part of parts) {
      const response = await fetch(new URL(part, address));
      expect([part, response.status, (await response.text()).length > 100]).toEqual([part, 200, true]);
    }
    expect((await editing.stop()).status).toBe(0);
  });

  test("render draws an author's kernel and the fonts, with workers, as the checkout does", async () => {
    writeFiles(join(project, "own", "effects"), TINT_MODULE);
    writeFiles(join(project, "own"), {
      "art/level.txt": "200",
      "demo.yaml":
        "modules: [effects]\nscenes:\n  0: compose(layers=[tint, text(string=Hi), text(string=o, font=mono)])",
    });
    const args = ["render", "own", "--out", "-", "--size", "160x90", "--to", "4"];
    const { status, stderr, bytes } = await start(...args, "--threads=2").ended;
    expect([status, stderr]).toEqual([0, expect.not.stringMatching(/thread stopped|font/)]);
    const last = bytes.subarray(-160 * 90 * 4);
    expect([...last.subarray(0, 4)]).toEqual([200, 0, 0, 255]);
    expect(last.some((level, at) => at % 4 === 1 && level > 128)).toBe(true);
    expect(bytes.equals((await new TaplineProcess([...args, "--threads=1"], { cwd: project }).ended).bytes)).toBe(true);
  });

  test("the script that the lack of SDL points to is there", async () => {
    const { status, stderr } = await start("pack", "demo", "--out", "demo.zip").ended;
    expect([status, stderr]).toEqual([1, expect.stringContaining("scripts/build-sdl.mjs")]);
    expect(readFileSync(join(script, "..", "..", "scripts", "build-sdl.mjs"), "utf8")).toContain("@kmamal/sdl");
  });

  test.each(["nodenext", "preserve"])(
    "a consumer of both exports type-checks and runs with module %s",
    async (module) => {
      const compilerOptions = { module, target: "es2022", strict: true, types: [], outDir: "out" };
      writeFiles(project, {
        "consumer.ts": CONSUMER,
        "tsconfig.json": JSON.stringify({ compilerOptions, files: ["consumer.ts"] }),
      });
      await node(project, packagePath("node_modules", "typescript", "bin", "tsc"));
      expect(await node(project, join("out", "consumer.js"))).toBe("dim 2\n");
    },
  );
});
