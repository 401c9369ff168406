import { expect, test } from "vitest";
import { opengl } from "../support/opengl.ts";
import { describeWith } from "../support/requirements.ts";
import { bonzomatic, colors, exported, type Files, isf, pass, plain, shaderRig, toy } from "./helpers.ts";

const IMAGE = "image(file=q.png, pixels=[2, 2]";
const UPRIGHT = "ff0000 00ff00 0000ff ffffff";
const CENTRES = "40bf00 bfbf00 404000 bf4000";
const FILTER = { INPUTS: [{ NAME: "inputImage", TYPE: "image" }] };
const draw = async (settings: string, files: Files, time = 0) => colors(await shaderRig(settings, files), time);

/**
 * For each dialect: a shader that gives an expression of `uv` and of `look(place)`, which reads its first input; and
 * whether that input repeats beyond its edges.
 */
const DIALECTS: [string, (color: string) => string, boolean][] = [
  [
    "Shadertoy",
    (color) => toy(`vec2 uv = p / iResolution.xy; o = ${color};`, "#define look(at) texture(iChannel0, at)"),
    true,
  ],
  [
    "a Shadertoy export",
    (color) =>
      exported(
        pass("Common", "#define look(at) texture(iChannel0, at)"),
        pass("Image", toy(`vec2 uv = p / iResolution.xy; o = ${color};`), {
          type: "texture",
          sampler: { filter: "linear", wrap: "clamp" },
        }),
      ),
    false,
  ],
  [
    "Bonzomatic",
    (color) =>
      bonzomatic(`vec2 uv = gl_FragCoord.xy / v2Resolution; o = ${color};`, "#define look(at) texture(texTex1, at)"),
    true,
  ],
  [
    "ISF",
    (color) =>
      isf(
        FILTER,
        `\n#define look(at) IMG_NORM_PIXEL(inputImage, at)\nvec2 uv = isf_FragNormCoord; gl_FragColor = ${color};`,
      ),
    false,
  ],
  ["gl-transitions", (color) => `#define look getFromColor\nvec4 transition(vec2 uv) { return ${color}; }`, false],
  [
    "GLSL 1.00",
    (color) => `#version 100\nprecision mediump float; varying vec2 uv; uniform sampler2D texture;
      #define look(at) texture2D(texture, at)\nvoid main() { gl_FragColor = ${color}; }`,
    false,
  ],
];

describeWith([opengl], "shaders", () => {
  test.each(DIALECTS)(
    "%s has the known orientation, centres, wrapping, filtering and alpha",
    async (_, write, repeats) => {
      // One program serves for all, since compiling is what takes the time.
      const cases = ["vec4(uv, 0, 0.25)", "look(uv)", "look(uv + vec2(1, 0))", "look(vec2(0.375, 0.75))"];
      const color = cases.reduceRight((rest, one, at) => `pick == ${at} ? ${one} : ${rest}`, "vec4(1, 0, 0, 0.25)");
      const a = write(color).replace(/#define look|void main\(\) \{ \n#define look/, (start) =>
        start.startsWith("void")
          ? `uniform int pick; ${start}`
          : `uniform int pick;${write("").startsWith("{") ? "\\n" : "\n"}${start}`,
      );
      const over = (pick: number, input = "", more = "") =>
        draw(
          `compose(layers=[blank(color=#0000ff), shader(file=a, pick=${pick}, inputs=[${IMAGE}${input})]${more})])`,
          { a },
        );
      expect(await over(0)).toBe(CENTRES);
      expect(await over(1)).toBe(UPRIGHT);
      expect(await over(2)).toBe(repeats ? UPRIGHT : "00ff00 00ff00 ffffff ffffff");
      expect(await over(2, ", wrap=mirror")).toBe("00ff00 ff0000 ffffff 0000ff");
      expect(await over(3)).toMatch(/^(bf|c0)(3f|40)00 /);
      expect(await over(3, ", filter=nearest")).toMatch(/^ff0000 /);
      expect(await over(4)).toMatch(/^ff0000 /);
      expect(await over(4, "", ", alpha=on")).toMatch(/^4000bf /);
    },
  );

  test("uniforms of every kind arrive, and follow their taps", async () => {
    const a = plain(
      "o = vec4(f * float(i) * float(b), v.y * list[1].x, m[1][0] + spin, 1) / 255.0;",
      "uniform float f = 2.0; uniform int i; uniform bool b; uniform ivec2 v; uniform vec2 list[2]; uniform mat2 m;\nuniform float spin; // rate",
    );
    const rig = await shaderRig("shader(file=a, i=8, b=on, v=[0, 4], list=[0, 0, 8, 0], m=[0, 0, 1, 0], spin=2)", {
      a,
    });
    expect(await colors(rig, 1, 1, 1)).toBe("102003");
    rig.hold("/module/shader/f", 6);
    expect(await colors(rig, 2, 1, 1)).toBe("302005");
  });

  test("time is the timeline's, the frame is the 60 Hz step, and the mouse is a tap", async () => {
    const a = toy("o = vec4(iTime, iFrame, iMouse.x, 0) / 255.0;");
    expect(await draw("shader(file=a)", { a }, 2.01)).toMatch(/^027800 /);
    expect(await draw("shader(file=a, speed=3, mouse=[2, 0])", { a }, 2)).toMatch(/^067804 /);
  });

  test("a filter reads the picture below, and a transition goes from one input to the other", async () => {
    const files = {
      a: isf(FILTER, "gl_FragColor = IMG_THIS_PIXEL(inputImage).bgra;"),
      t: "vec4 transition(vec2 uv) { return mix(getFromColor(uv), getToColor(uv), progress); }",
    };
    expect(await draw("compose(layers=[image(file=q.png), shader(file=a)])", files)).toBe(
      "0000ff 00ff00 ff0000 ffffff",
    );
    expect(await draw("shader(file=t, progress=0.25, inputs=[none, blank(color=#ff0000)])", files)).toMatch(/^400000 /);
  });

  test("ISF runs its vertex shader, its imported images and its sized float passes", async () => {
    const header = {
      IMPORTED: { q: { PATH: "../q.png" } },
      PASSES: [{ TARGET: "t", WIDTH: "$WIDTH*4", FLOAT: true }, {}],
    };
    const body =
      "gl_FragColor = PASSINDEX == 0 ? -IMG_NORM_PIXEL(q, vec2(0.25, isf_FragNormCoord.y)) : -IMG_THIS_PIXEL(t) * share * IMG_SIZE(t).x;";
    const files = {
      "in/a.fs": isf(header, body).replace("void main", "varying float share;\nvoid main"),
      "in/a.vs": "varying float share;\nvoid main() { isf_vertShaderInit(); share = 1.0 / 32.0; }",
    };
    expect(await draw("shader(file=in/a.fs)", files)).toBe("400000 400000 000040 000040");
  });

  test("an export finds the site's texture beside it, and flips it as it says", async () => {
    const texture = (vflip: string) => ({ type: "texture", filepath: "/media/a/q.png", sampler: { vflip } });
    const code = toy("o = texture(iChannel0, p / iResolution.xy);");
    expect(await draw("shader(file=a)", { a: exported(pass("Image", code, texture("true"))) })).toBe(UPRIGHT);
    expect(await draw("shader(file=a)", { a: exported(pass("Image", code, texture("false"))) })).toMatch(
      /^0000ff ffffff/,
    );
  });

  test("a fraction of the size is drawn small and stretched", async () => {
    const rig = await shaderRig("shader(file=a, resolution=0.25)", { a: toy("o = iResolution.xyzz / 255.0;") });
    expect(new Set((await colors(rig, 0, 16, 8)).split(" "))).toEqual(new Set(["040201"]));
  });

  test("portable sines are sines, and constants may still use them", async () => {
    const a = toy(
      "o = vec4(sin(p.x + 20.0), cos(vec2(p.y, 1)).x, K, 1) * 0.5 + 0.5;",
      "#define S sin(1.0)\nconst float K = S;",
    );
    expect(await draw("shader(file=a, portable=on)", { a })).toBe(await draw("shader(file=a)", { a }));
  });

  test("what other hosts and drivers forgive is forgiven", async () => {
    const elsewhere = "#ifdef ELSEWHERE\nuniform float iTime;\nvoid main() {}\n#endif\nuniform vec3 iResolution;";
    const files = {
      a: toy("float unset; o = vec4(iTime + unset, iResolution.z, 0, 1);", elsewhere),
      b: bonzomatic(
        "float union = 1f, long = 1e-1f; o = vec4(union, half, long * 0., 1);",
        "const uniform float half = 1.;",
      ),
    };
    for (const file of ["a", "b"]) expect(await draw(`shader(file=${file})`, files, 1)).toMatch(/^ffff00/);
  });

  test("an error shows the author's file, line and source", async () => {
    const files = { a: toy("o = f();", '#include "lib/b.glsl"'), "lib/b.glsl": "\nvec4 f() { return colour; }" };
    await expect(draw("shader(file=a)", files)).rejects.toThrow(
      /lib\/b\.glsl:2: .*colour.*\n {2}vec4 f\(\) \{ return colour; \}/,
    );
  });
});
