import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { AuthorModules } from "../../src/authors/author-modules.ts";
import { folderWith } from "../support/demo-folder.ts";
import { digest, drawOnce, pixelAt, Rig } from "../support/rig.ts";
import { flat } from "./samples.ts";

const KERNELS = `import { Cover, Floats, Slice, splatInt, Texture } from "tapline/kernel";
export function glow(band: Cover, size: f32, extraRows: i32): void {
  for (let y = band.top; y < band.bottom + extraRows; y++) {
    band.scratch[y] = size;
    for (let x = 0; x < band.width; x += 4) band.row(y).set4(x, splatInt(0xff000000 | <i32>size));
  }
}
export function show(band: Cover, picture: Texture): void {
  for (let y = band.top; y < band.bottom; y++) for (let x = 0; x < band.width; x++) band.row(y)[x] = picture.row(1)[1];
}
export function count(slice: Slice, first: Floats, second: Floats, picture: Texture): void {
  for (let index = slice.from; index < slice.to; index++) first[index] = second[index] = <f32>index;
  picture.row(1)[1] = 0xff0000c8;
}`;

/** `body` is line 5. */
const moduleOf = (name: string, body: string) => `import { defineModule, param, sinTurns, upscale } from "tapline";
import kernel from "./kernel.gen.ts";
const image = { width: 2, height: 2, density: 1, pixels: Uint32Array.of(0, 0, 0, 0xff0000c8) };
export default defineModule({ name: "${name}", description: "", params: { speed: param.rate("", { default: 1 }) },
  create: (context) => context.bitmapOf(image), draw(frame, { speed }, bitmap) { ${body} } });`;

/** One module for each body, named m0, m1 and so on. They share their kernels, which are compiled once. */
async function load(bodies: readonly string[], options = {}) {
  const files = Object.fromEntries(bodies.map((body, index) => [`m${index}.ts`, moduleOf(`m${index}`, body)]));
  const folder = folderWith({ ...files, "kernel.as.ts": KERNELS });
  const modules = (await AuthorModules.of([folder], options)).modules.map(({ module }) => module);
  const draw = (index: number, threads = 1) => drawOnce(`m${index}`, 1, 32, 32, { modules, threads });
  return { folder, draw };
}

test("common mistakes name the file, the line and the remedy", async () => {
  const mistakes = Object.entries({
    "frame.run(kernel.glwo, 1, 0)": /kernel.as.ts exports no kernel "glwo". Did you mean "glow"\?/,
    "frame.compute(kernel.cuont, 1)": /no kernel "cuont". Did you mean "count"\?/,
    "frame.run(kernel.count, [], [], bitmap)": /takes a Slice. Call it with compute/,
    "frame.run(kernel.glow, speed, 0)": /"size: f32", but got a rate. Pass its .phase/,
    "frame.run(kernel.glow, frame.time * speed, 0)": /a rate was used as a number. Use its .phase/,
    "frame.clear([sinTurns(speed), 0, 0])": /a rate was used as a number/,
    "frame.run(kernel.glow, 0 / 0, 0)": /"size: f32", but got NaN. Look for 0 \/ 0/,
    "frame.run(kernel.glow, 1, frame.tiem)": /"extraRows: i32", but got undefined.*misspelt name/,
    "frame.compute(kernel.count, NaN, [], [], bitmap)": /count.*got NaN/,
    "frame.clear([0, Math.sqrt(-1), 0])": /clear takes a colour, but got NaN/,
    "frame.clear('#ff0000')": /got text. Pass \[red, green, blue\]/,
    "frame.run(kernel.show, image)": /"picture: Texture", but got an image.*context.bitmapOf\(image\)/,
    "frame.place(image, 0, 0)": /place takes a surface, but got an image.*bitmapOf/,
    "frame.draw(bitmap)": /draw takes one module. Use place/,
    "upscale(frame, image)": /upscale takes a surface, but got an image/,
    "frame.run(kernel.show, frame.offscreen())": /got a frame. Pass its snapshot\(\)/,
  });
  const right = ["frame.run(kernel.show, bitmap)", "frame.run(kernel.missing ?? kernel.glow, 200, false)"];
  const { draw } = await load([...mistakes.map(([body]) => body), ...right]);
  for (const [index, [body, remedy]] of mistakes.entries()) {
    const message = await draw(index).then(() => "no error", String);
    expect(message, body).toContain(`m${index}.ts:5: `);
    expect(message, body).toMatch(remedy);
  }
  for (const index of right.keys()) expect(pixelAt(await draw(mistakes.length + index), 32, 9, 9)).toEqual([200, 0, 0]);
}, 120_000);

test("under edit, a write outside a kernel's band or arrays traps, and other writes do not", async () => {
  const count = (length: number) => `frame.compute(kernel.count, 8, frame.floats(8), frame.floats(${length}), bitmap);`;
  const bodies = ["frame.run(kernel.glow, 9, 1)", count(7), `${count(8)} frame.run(kernel.glow, 200, 0)`];
  const { folder, draw } = await load(bodies, { checkWrites: true, writeBindings: true });
  for (const threads of [1, 2]) {
    await expect(draw(0, threads)).rejects.toThrow(/"glow" in .*kernel.as.ts trapped. It wrote outside its band/);
    await expect(draw(1, threads)).rejects.toThrow(/"count" in .*kernel.as.ts trapped. It wrote outside/);
    expect(pixelAt(await draw(2, threads), 32, 31, 31)).toEqual([200, 0, 0]);
  }
  // What is saved for later runs has no checks, and has the checked code beside it for the next edit.
  const saved = join(folder, "kernel.gen.ts");
  await vi.waitUntil(() => readFileSync(saved, "utf8").includes("// Compiled from"), { timeout: 60_000 });
  expect(readFileSync(saved, "utf8")).toMatch(
    /"checksWrites":false.*\n\/\/ With checked writes.*\n\/\/ Compiled from/s,
  );
}, 120_000);

test("an error is repeated on top where it would be hidden, and only there", async () => {
  const { modules } = await AuthorModules.of([folderWith({ "broken.ts": flat("broken", 1, "throw new Error('x');") })]);
  const topRowOf = async (settings: string) => {
    const { stage, root } = await Rig.of(settings, { modules: modules.map(({ module }) => module) });
    const picture = stage.renderer.createPicture({ width: 320, height: 180 });
    stage.draw(picture, 0, (frame) => frame.draw(root));
    const row = picture.pixels.slice(0, 4 * 100);
    root.destroy();
    stage.renderer.releasePicture(picture);
    return digest(row);
  };
  const RED = "blank(color=#ff0000)";
  const [message, red] = [await topRowOf("broken"), await topRowOf(RED)];
  for (const hidden of [
    `compose(layers=[broken, ${RED}])`,
    `compose(layers=[${RED}, noop], texture=broken)`,
    `compose(layers=[${RED}, broken(opacity=0.01)])`,
    `montage(tiles=[${RED}, compose(layers=[broken, ${RED}])])`,
  ]) {
    expect(await topRowOf(hidden), hidden).toBe(message);
  }
  expect(await topRowOf(`montage(tiles=[${RED}, broken, broken])`)).toBe(red);
});
