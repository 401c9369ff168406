import { describe, expect, it } from "vitest";
import { drawing } from "../support/drawing.ts";
import { digest, drawOnce, pixelAt, Rig } from "../support/rig.ts";

const colorOf = async (settings: string) => pixelAt(await drawOnce(settings, 0, 5, 3), 5, 4, 2);
const RED = "blank(color=#ff0000)";
const BLUE = "blank(color=#0000ff)";

describe("compose", () => {
  it.each([
    ["normal", 1, [128, 128, 0]],
    ["normal", 0.5, [164, 114, 25]],
    ["normal", 0, [200, 100, 50]],
    ["add", 1, [255, 228, 50]],
    ["multiply", 1, [100, 50, 0]],
    ["screen", 1, [228, 178, 50]],
  ])("blends %s at opacity %f", async (blend, opacity, expected) => {
    const layer = `blank(color=#808000, blend=${blend}, opacity=${opacity})`;
    const color = await colorOf(`compose(layers=[blank(color=#c86432), ${layer}])`);
    for (const [index, level] of expected.entries()) expect(Math.abs(color[index]! - level)).toBeLessThanOrEqual(1);
  });

  it.each(["normal", "add", "multiply", "screen"])(
    "leaves what an overlay does not draw when blending %s",
    async (blend) => {
      expect(await colorOf(`compose(layers=[blank(color=#c86432), noop(blend=${blend}, opacity=0.7)])`)).toEqual([
        200, 100, 50,
      ]);
    },
  );

  it("gives overlays the texture in place of their colour", async () => {
    const textured = await drawOnce(`compose(layers=[moire(rings=4)], texture=${BLUE})`, 1);
    expect(digest(textured)).toBe(digest(await drawOnce("compose(layers=[moire(rings=4, color=#0000ff)])", 1)));
  });
});

describe("mixer", () => {
  const styles = ["blend", "flicker", "interlace", "paintroller", "sine", "dissolve"];

  it.each(styles)("goes from a to b by %s", async (style) => {
    for (const bottom of ["a", "b"]) {
      const shares = [];
      for (const position of [-1, 0, 0.25, 0.75, 1, 2]) {
        const rig = await Rig.of(
          `mixer(style=${style}, bottom=${bottom}, position=${position}, a_module=${RED}, b_module=${BLUE})`,
        );
        let blue = 0;
        for (let frame = 0; frame < 30; frame++) {
          blue += (await rig.draw(frame / 60)).reduce((sum, byte, index) => sum + (index % 4 === 2 ? byte : 0), 0);
        }
        shares.push(blue / (30 * 64 * 36 * 255));
        rig.close();
      }
      expect(shares).toEqual([0, 0, expect.closeTo(0.25, 0.5), expect.closeTo(0.75, 0.5), 1, 1]);
    }
  });

  it("starts from b when inverted", async () => {
    expect(await colorOf(`mixer(t=inverted, position=0, a_module=${RED}, b_module=${BLUE})`)).toEqual([0, 0, 255]);
  });

  it("draws only one input at either end", async () => {
    const options = drawing(() => expect.unreachable());
    expect((await drawOnce(`mixer(position=1, a_module=custom, b_module=${RED})`, 0, 1, 1, options))[0]).toBe(255);
    await expect(drawOnce(`mixer(position=0.9, a_module=custom, b_module=${RED})`, 0, 1, 1, options)).rejects.toThrow(
      "/module/mixer/a_module/custom failed",
    );
  });
});
