import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileKernel } from "../../src/render/compiler/compile-kernel.ts";
import { folderWith } from "../support/demo-folder.ts";

/** `top` is line 2 and `body` line 4. */
const kernel = (body: string, top = "") => `import { Floats, Slice, splat } from "tapline/kernel";
${top}
export function fill(slice: Slice, out: Floats, t: f32): void {
  ${body}
}`;

const compile = (files: Record<string, string>, cache = new Map()) =>
  compileKernel(join(folderWith(files), "kernel.as.ts"), "test", cache);

test("a kernel file's constants and records reach TypeScript, from the cache too", async () => {
  const top = `export { Cell, SIDE } from "./cell.as"; export const REACH: f32 = 2.4; export const OPAQUE: u32 = 0xff000000;
    export const ONES = splat(1); export let counted = 0;`;
  const cell = `const BORDER = 2; export const SIDE = 60 + BORDER;
    @unmanaged export class Cell { owner: u8; age: f32; speed: v128; next: usize; get old(): bool { return this.age > 1; } }`;
  const files = { "kernel.as.ts": kernel("out[0] = t; counted++;", top), "cell.as.ts": cell };
  const cache = new Map();
  const { bindings } = await compile(files, cache);
  expect((await compile(files, cache)).bindings).toBe(bindings);
  const path = join(folderWith({}), "kernel.gen.ts");
  writeFileSync(path, bindings);
  const { default: kernels, ...shared } = await import(path);
  expect(Object.keys(kernels)).toEqual(["fill"]);
  const Cell = { age: 1, speed: 4, next: 8, WORDS: 9, BYTES: 36 };
  expect(shared).toEqual({ SIDE: 62, REACH: 2.4, OPAQUE: 0xff000000, Cell });
}, 60_000);

const useZeros = "store<f32>(ZEROS, t); out[0] = load<f32>(ZEROS + slice.from);";

test.each([
  [
    "a table",
    "out[0] = TABLE[slice.from];",
    "const TABLE: StaticArray<f32> = [1, 2];",
    /:2: .*no static data.*scratch/,
  ],
  ["zeros", useZeros, "const ZEROS = memory.data(64);", /:2: .*no static data.*scratch/],
  ["pages of zeros", useZeros, "const ZEROS = memory.data(640000);", /:2: .*no static data.*scratch/],
  ["new", "out[0] = <f32>changetype<usize>(new Box());", "@unmanaged class Box { x: f32; }", /:4: .*no static data/],
  ["Math.sin", "out[0] = <f32>Math.sin(t);", "// Math.cos(t)", /:4: .*Math\.sin needs.*first\(sin4\(splat\(x\)\)\)/],
  ["Math.sin of a vector", "out.set4(0, Math.sin(splat(t)));", "", /:4: .*Write sin4\(x\)/],
  ["Math.random", "out[0] = <f32>Math.random();", "", /:4: .*Math\.random needs.*hash4/],
  ["a name that is not imported", "out.set4(0, cos4(splat(t)));", "", /:4: .*Import it from "tapline\/kernel"/],
  ["a misspelt name", "out.set4(0, splta(t));", "", /:4: .*Did you mean "splat"/],
])(
  "a kernel with %s is refused with its line and a remedy",
  async (_, body, top, message) => {
    await expect(compile({ "kernel.as.ts": kernel(body, top) })).rejects.toThrow(message);
  },
  60_000,
);
