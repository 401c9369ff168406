import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createCanvas } from "@napi-rs/canvas";
import { describe, expect, it, vi } from "vitest";
import { folderAssets } from "../../src/assets/folder-assets.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";
import { openRig } from "../support/open-rig.ts";
import { drawOnce, pixelAt } from "../support/rig.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

function png(color: string) {
  const context = createCanvas(300, 300).getContext("2d");
  context.fillStyle = color;
  context.fillRect(0, 0, 300, 300);
  return context.canvas.toBuffer("image/png");
}

async function openStage() {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "a.png"), png("#ff0000"));
  const { stage } = await openRig("noop", { folder });
  const picture = stage.renderer.createPicture({ width: 8, height: 8 });
  let count = 0;
  const mount = (settings: string) => stage.mount(resolveSettings(settings, stage.catalog, ""), `/${count++}`);
  const colorOf = async (scene) => {
    await stage.drawExactly(picture, 0, (frame) => frame.draw(scene));
    return pixelAt(new Uint8Array(picture.pixels), 8, 4, 4);
  };
  return { folder, stage, mount, colorOf };
}

/** Counts the blocks of the heap that are taken from here on and not given back. */
function watchHeap({ renderer: { heap } }) {
  const [allocate, free] = [vi.spyOn(heap, "allocate").mockClear(), vi.spyOn(heap, "free").mockClear()];
  return () => allocate.mock.calls.length - free.mock.calls.length;
}

describe("a file in many scenes", () => {
  it("is decoded and held once, until the last of them goes", async () => {
    const { stage, mount, colorOf } = await openStage();
    const [image, blocks] = [vi.spyOn(stage.assets, "image"), watchHeap(stage)];
    const load = async (settings: string) => {
      const scene = mount(settings);
      scene.prepare();
      await stage.loaded();
      return scene;
    };
    const first = await load("image(file=a.png)");
    const held = blocks();
    const second = await load("image(file=./a.png, scale=2)");
    first.destroy();
    expect([image.mock.calls.length, blocks()]).toEqual([1, held]);
    expect(await colorOf(second)).toEqual([255, 0, 0]);
    const drawn = blocks();
    second.destroy();
    // The picture at its own size, and halved nine times.
    expect(drawn - blocks()).toBe(10);
  });

  it("leaves nothing behind where its scenes go while it loads", async () => {
    const { stage, mount, colorOf } = await openStage();
    const warm = mount("image(file=a.png)");
    // The first use of a kernel takes a block for good.
    await colorOf(warm);
    warm.destroy();
    const blocks = watchHeap(stage);
    const scenes = ["image(file=a.png)", "image(file=a.png)", "text(string=a)"].map(mount);
    for (const scene of scenes) scene.prepare();
    for (const scene of scenes) scene.destroy();
    await stage.loaded();
    expect(blocks()).toBe(0);
  });

  it("is read again once it has changed, while earlier scenes keep theirs", async () => {
    const { folder, mount, colorOf } = await openStage();
    const before = mount("image(file=a.png)");
    await colorOf(before);
    writeFileSync(join(folder, "a.png"), "broken");
    await expect(colorOf(mount("image(file=a.png)"))).rejects.toThrow("damaged");
    writeFileSync(join(folder, "a.png"), png("#0000ff"));
    expect(await colorOf(mount("image(file=a.png)"))).toEqual([0, 0, 255]);
    expect(await colorOf(before)).toEqual([255, 0, 0]);
  });
});

describe("an SVG", () => {
  const svg = (content: string, box = "100 4") =>
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${box}">${content}</svg>`;
  const warningsOf = async (content: string) => (await folderAssets(".").image(Buffer.from(svg(content)))).warnings;

  it.each(['flood-color="#00f"/>', 'style="flood-color:#00f"></feDropShadow>'])(
    "has its drop shadow: %s",
    async (end) => {
      const folder = temporaryFolder();
      const filter = `<filter id="f" width="3" height="3"><feDropShadow dx="50" dy="5" stdDeviation=".1" ${end}</filter>`;
      writeFileSync(
        join(folder, "a.svg"),
        svg(`${filter}<path d="M0 0H40V4H0" fill="red" filter="url(#f)"/>`, "100 10"),
      );
      const pixels = await drawOnce("image(file=a.svg)", 0, 100, 10, { folder });
      expect([pixelAt(pixels, 100, 20, 2), pixelAt(pixels, 100, 70, 7)]).toEqual([
        [255, 0, 0],
        [0, 0, 255],
      ]);
    },
  );

  it.each([
    ["<filter><feTile/></filter>", "<feTile> is not drawn"],
    ['<filter><feBlend mode="overlay"/></filter>', "overlay"],
    ["<style>g { filter: drop-shadow(1px 1px red) }</style>", "CSS filter"],
    ['<g style="mix-blend-mode: multiply"/>', "mix-blend-mode"],
    ['<image href="photo.jpg"/>', "Embed it"],
    ["<text>a</text>", "this computer's fonts"],
    ["<g><animate/></g>", "animation"],
  ])("says what it lacks of %s", async (content, warning) => {
    expect(await warningsOf(content)).toEqual([expect.stringContaining(warning)]);
  });

  it("says nothing where all is drawn", async () => {
    const content =
      '<!-- <text> --><g style="filter:url(#f);mix-blend-mode:normal;vector-effect:none"><use href="#a"/></g>';
    expect(await warningsOf(content)).toEqual([]);
  });
});
