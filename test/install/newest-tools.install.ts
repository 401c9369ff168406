// The newest npm runs no installer unless told to, and the newest Node needs a library that older ones do not.
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { packagePath } from "../../src/support/package-path.ts";
import { npm, run } from "../support/npm.ts";
import { describeWith, program } from "../support/requirements.ts";
import { sdl } from "../support/sdl.ts";
import { writeFiles } from "../support/write-files.ts";

const linux = { name: "Linux", met: process.platform === "linux" };
const NODE_PACKAGE = `node-linux-${process.arch}`;
const INSTALL = ["install", "--no-audit", "--no-fund", "--prefer-offline"];

describeWith([linux, sdl, program("unzip")], "with npm 12 and Node 26", () => {
  let root: string;
  let tarball: string;
  const inRoot = (...names: string[]) => join(root, ...names);
  const newNode = () => inRoot("tools", "node_modules", NODE_PACKAGE, "bin", "node");

  /** Runs a line as a user with these tools would type it. */
  function type(cwd: string, line: string) {
    const path = [
      dirname(newNode()),
      inRoot("tools", "node_modules", ".bin"),
      inRoot("global", "bin"),
      process.env.PATH,
    ];
    const settings = [`npm_config_script_shell=${inRoot("installer")}`, `npm_config_prefix=${inRoot("global")}`];
    return run(cwd, "env", `PATH=${path.join(":")}`, ...settings, "sh", "-c", line);
  }

  beforeAll(async () => {
    root = realpathSync(mkdtempSync(join(tmpdir(), "tapline-newest-")));
    writeFiles(root, { "tools/package.json": "{}", "project/package.json": "{}", "global/lib/empty": "" });
    // SDL's installer downloads from outside the registry. This shell runs in its place, and copies the checkout's binary.
    const binary = packagePath("node_modules", "@kmamal", "sdl", "dist");
    writeFileSync(inRoot("installer"), `#!/bin/sh\ncase $PWD in */@kmamal/sdl) cp -r '${binary}' . ;; esac\n`, {
      mode: 0o755,
    });
    await npm(inRoot("tools"), ...INSTALL, "--ignore-scripts", "npm@12", `${NODE_PACKAGE}@26`);
    // The checkout is built already.
    const packed = await type(packagePath(), `npm pack --ignore-scripts --silent --pack-destination '${root}'`);
    tarball = inRoot(packed.trim());
  });
  afterAll(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));

  test.each([
    ["in a project", "project", "", "node_modules/.bin/tapline"],
    ["globally", "global", "-g", "tapline"],
  ])("installed %s, the commands in the message bring SDL, and a release plays", async (_, folder, flag, tapline) => {
    const cwd = inRoot(folder);
    await type(cwd, `npm ${INSTALL.join(" ")} ${flag} '${tarball}' && ${tapline} init demo`);
    const message = await type(cwd, `${tapline} pack demo --out demo.zip 2>&1 || true`);
    expect(message).toContain("npm did not run its installer");
    for (const [, command] of message.matchAll(/`(npm [^`]+)`/g)) await type(cwd, command!);

    await type(cwd, `${tapline} pack demo --out demo.zip && unzip -q demo.zip -d unpacked`);
    const release = join(cwd, "unpacked", "demo");
    for (const file of ["player/lib/libatomic.so.1", "licenses/libatomic"]) {
      expect([file, existsSync(join(release, file))]).toEqual([file, true]);
    }
    expect(readFileSync(join(release, "README.txt"), "utf8")).toContain("libstdc++.so.6");
    const play = "./demo.sh --video=mem,size=16x16,fps=30 --audio=mem --set bpm=4000";
    expect(await type(release, `LD_DEBUG=libs ${play} 2>&1`)).toContain("calling init: player/lib/libatomic.so.1");
  });
});
