import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { codeCachePath, PROGRAM } from "../../src/cli/load-program.ts";
import { packagePath } from "../../src/support/package-path.ts";
import { folderWith } from "../support/demo-folder.ts";

const CACHE = relative(packagePath(), codeCachePath(readFileSync(PROGRAM, "latin1")));

function isAccepted(cache: string) {
  const probe = `
    const { readFileSync } = require("node:fs");
    const [source, cachedData] = [readFileSync(process.argv[1], "latin1"), readFileSync(process.argv[2])];
    console.log(new (require("node:vm").Script)(source, { cachedData }).cachedDataRejected);`;
  return execFileSync(process.execPath, ["-e", probe, PROGRAM, cache], { encoding: "utf8" }).trim() === "false";
}

function installation() {
  const copy = folderWith({});
  cpSync(packagePath("dist"), join(copy, "dist"), { recursive: true, filter: (path) => !/run-\d+\.mjs$/.test(path) });
  cpSync(packagePath("package.json"), join(copy, "package.json"));
  symlinkSync(packagePath("node_modules"), join(copy, "node_modules"), "junction");
  return copy;
}

const run = (root: string, ...args: string[]) =>
  execFileSync(process.execPath, [join(root, "dist", "tapline.js"), ...args]);
const frameOf = (root: string) => run(root, "render", "--module=plasma", "--at=1", "--size=32x18", "--out=-");

test("a new process accepts the bytecode that the build saved", () => {
  expect(isAccepted(packagePath(CACHE))).toBe(true);
});

test.each([0, 4096])("the player draws the same with a cache of %i bytes that V8 refuses, and leaves it", (bytes) => {
  const copy = installation();
  writeFileSync(join(copy, CACHE), Buffer.alloc(bytes, 7));
  expect(frameOf(copy)).toEqual(frameOf(packagePath()));
  expect(statSync(join(copy, CACHE)).size).toBe(bytes);
});

test("where the build's Node was another, the first render saves bytecode, and other commands write nothing", () => {
  const copy = installation();
  rmSync(join(copy, CACHE));
  run(copy, "modules");
  expect(existsSync(join(copy, CACHE))).toBe(false);
  const first = frameOf(copy);
  expect(isAccepted(join(copy, CACHE))).toBe(true);
  expect(frameOf(copy)).toEqual(first);
});
