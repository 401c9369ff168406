import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { codeCachePath, PROGRAM } from "../../src/cli/load-program.ts";
import { packagePath } from "../../src/support/package-path.ts";
import { folderWith } from "../support/demo-folder.ts";

const FRAME = ["render", "--module=plasma", "--at=1", "--size=32x18", "--out=-"];

test("a new process accepts the bytecode that the build saved", () => {
  const probe = `
    const { readFileSync } = require("node:fs");
    const [source, cachedData] = [readFileSync(process.argv[1], "latin1"), readFileSync(process.argv[2])];
    console.log(new (require("node:vm").Script)(source, { cachedData }).cachedDataRejected);`;
  const cache = codeCachePath(readFileSync(PROGRAM, "latin1"));
  expect(execFileSync(process.execPath, ["-e", probe, PROGRAM, cache], { encoding: "utf8" }).trim()).toBe("false");
});

test("the player draws the same with a cache that V8 refuses", () => {
  const copy = folderWith({});
  cpSync(packagePath("dist"), join(copy, "dist"), { recursive: true, filter: (path) => !/run-\d+\.mjs$/.test(path) });
  cpSync(packagePath("package.json"), join(copy, "package.json"));
  symlinkSync(packagePath("node_modules"), join(copy, "node_modules"), "junction");
  const chunks = join(copy, "dist", "chunks");
  const caches = readdirSync(chunks).filter((name) => name.endsWith(".cache"));
  expect(caches).toHaveLength(1);
  writeFileSync(join(chunks, caches[0]!), Buffer.alloc(4096, 7));
  const frameOf = (root: string) => execFileSync(process.execPath, [join(root, "dist", "tapline.js"), ...FRAME]);
  expect(frameOf(copy)).toEqual(frameOf(packagePath()));
});
