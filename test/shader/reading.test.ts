import { expect, test } from "vitest";
import { describeSchema } from "../../src/settings/describe.ts";
import { explainLog } from "../../src/shader/explain-log.ts";
import { FolderShaders } from "../../src/shader/node/folder-shaders.ts";
import { sceneForShader } from "../../src/shader/scene-for-shader.ts";
import { SoundTextures } from "../../src/shader/sound-textures.ts";
import { translateShader } from "../../src/shader/translation/translate-shader.ts";
import { folderWith } from "../support/demo-folder.ts";
import { tapline } from "../support/tapline.ts";
import { bonzomatic, exported, type Files, isf, pass, plain, toy } from "./helpers.ts";

const read = (files: Files) => FolderShaders.of(folderWith(files)).read("a");
const settingsOf = (text: string | Uint8Array) =>
  describeSchema(FolderShaders.of(folderWith({ a: text })).module.withFile!("a"))
    .params.filter(({ taps }) => taps.length > 0)
    .map(({ kind, taps, default: value, range }) => `${kind} ${taps} = ${value} in ${range}`);

test("the dialect is told from the text, and each makes a scene", () => {
  const filter = isf({ INPUTS: [{ NAME: "inputImage", TYPE: "image" }] }, "");
  const texts = [toy("", "// void main() {}"), exported(pass("Image", toy(""))), bonzomatic(""), filter, plain("")];
  texts.push("vec4 transition(vec2 uv) { return vec4(0); }");
  expect(texts.map((a) => read({ a }).dialect).join()).toBe("Shadertoy,Shadertoy,Bonzomatic,ISF,GLSL,gl-transitions");
  expect([texts[0]!, filter, texts[5]!, "Dear diary", "{}"].map((text) => sceneForShader("my file", text))).toEqual([
    'shader(file="my file")',
    'shader(file="my file", inputs=[plasma])',
    'shader(file="my file", inputs=[plasma, moire])',
    undefined,
    undefined,
  ]);
});

test("uniforms take their default, range and kind from initializers and comments", () => {
  const declarations = `#define N 2
    const float HALF = 1.0 / 2.0;
    uniform highp float a = -HALF * 3., b;
    uniform int count; // = 3 [1, 9] how many
    uniform bool on; // = true
    uniform vec3 tint; // = vec3(1, .5, 0) color
    uniform vec3 sky; // the color of the sky
    uniform vec2 shift /* = vec2(0.25) */;
    uniform float spin; // rate = 2; -4..4
    uniform float weights[N] = float[](1., 2.);
    uniform mat2 turn = mat2(1.0);
    // uniform float ghost;
    uniform float Alpha, COUNT, speed, label, time, constructor;`;
  expect(settingsOf(plain("o = vec4(time);", declarations))).toEqual([
    "float a = -1.5 in -3,1",
    "float b = 0 in 0,1",
    "int count = 3 in 1,9",
    "bool on = on in 0,1",
    "color tint.r,tint.g,tint.b = [1, 0.5, 0] in 0,1",
    "vector sky.x,sky.y,sky.z = [0, 0, 0] in 0,1",
    "vector shift.x,shift.y = [0.25, 0.25] in 0,1",
    "rate spin = 2 in -4,4",
    "array weights.0,weights.1 = [1, 2] in 0,4",
    "array turn.0,turn.1,turn.2,turn.3 = [1, 0, 0, 1] in 0,2",
    ...["u_Alpha", "u_COUNT", "speed", "u_label", "u_constructor"].map((name) => `float ${name} = 0 in 0,1`),
  ]);
});

test("an ISF header gives them too, and time and the mouse have taps only where they are used", () => {
  const INPUTS = [
    { NAME: "level", TYPE: "float", MIN: 1, MAX: 5, DEFAULT: 2 },
    { NAME: "ink", TYPE: "color", DEFAULT: [1, 0, 0, 0.5] },
    { NAME: "mode", TYPE: "long", VALUES: [2, 7], LABELS: ["a", "b"] },
  ];
  expect(settingsOf(isf({ INPUTS }, ""))).toEqual([
    "float level = 2 in 1,5",
    "color ink.r,ink.g,ink.b,ink.a = [1, 0, 0, 0.5] in 0,1",
    "int mode = 2 in 2,7",
  ]);
  expect(settingsOf(toy("o = iMouse * iTime;"))).toEqual([
    "rate speed = 1 in 0,4",
    "vector mouse.x,mouse.y = [0, 0] in 0,1",
  ]);
});

test("a file reads the same however it was saved", () => {
  const text = toy("o = vec4(a);", "// Grüße\nuniform float a; // = 2");
  const saved = [text.replaceAll("\n", "\r\n"), text.replaceAll("\n", "\r"), `\uFEFF${text}`];
  saved.push(text.replaceAll(" ", "\u00a0"), text.replace("uniform", "\u200buniform"));
  for (const bytes of [...saved, Buffer.from(`\uFEFF${text}`, "utf16le"), Buffer.from(text, "latin1")]) {
    expect(read({ a: bytes })).toEqual(read({ a: text }));
  }
});

test("each driver's log leads to the author's file and line, through includes", () => {
  const { files, programs } = read({
    a: toy("", '#include "lib/b"\n#include "lib/c"'),
    "lib/b": '#include "../lib/c"\n\nvarying float wrong;',
    "lib/c": "#pragma once\nfloat once;",
  });
  const code = programs[0]!.fragment;
  const line = code.text.split("\n").indexOf("in float wrong;") + 1;
  expect([files, code.text.split("float once").length]).toEqual([["a", "lib/b", "lib/c"], 2]);
  for (const log of [`0:${line}(7): error: no`, `0(${line}) : error C1008: no`, `ERROR: 0:${line}: no`]) {
    expect(explainLog(`0:2(1): warning: hm\n${log}\n`, code, "a")).toBe("lib/b:3: no\n  varying float wrong;");
  }
});

test.each<[Files, RegExp]>([
  [{}, /^cannot read a: there is no such file/],
  [{ a: "" }, /^a is not a shader/],
  [{ a: '\n#include "b"' }, /^a:2: cannot include b: there is no such file/],
  [{ a: '#include "b"', b: '#include "a"' }, /^b:1: a includes itself/],
  [{ a: '/*{"INPUTS":\n[}*/' }, /the ISF header is not valid JSON/],
  [{ a: '// Mine\n/*{\n"A": 1 "B": 2}*/' }, /^a:3: the ISF header is not valid JSON/],
  [{ a: isf({ INPUTS: [{ NAME: "x", TYPE: "cube" }] }, "") }, /the input x has the TYPE "cube"/],
  [{ a: isf({ PASSES: [{ TARGET: "t", WIDTH: "$WIDE" }] }, "") }, /cannot work out the WIDTH/],
  [{ a: exported(pass("Image", toy(""))).slice(0, -9) }, /^a is not whole JSON/],
  [{ a: plain("", "uniform float many[2000];") }, /^a:3: many is past the limit of 1024/],
])("a bad file has one clear error: %#", (files, message) => {
  expect(() => read(files)).toThrow(message);
});

test("WebGL2 gets its own GLSL, or the reason why it cannot run a shader", async () => {
  const { text } = (await translateShader(read({ a: bonzomatic("o = texture(texFFT, .5) * 2;") }))).programs[0]!
    .fragment;
  expect(text).toMatch(/^#version 300 es\nprecision highp float;/);
  expect(text).not.toMatch(/sampler1D|mediump/);
  const images = "layout(r32ui) uniform coherent uimage2D[3] computeTex;";
  await expect(translateShader(read({ a: bonzomatic("o = vec4(1);", images) }))).resolves.toBeDefined();
  const storing = bonzomatic("imageStore(computeTex[0], ivec2(0), uvec4(1));", images);
  await expect(translateShader(read({ a: storing }))).rejects.toThrow(/a:8: imageStore: WebGL2 cannot load and store/);
});

test("a tone stands in its own bin, whichever steps were asked for before", () => {
  const samples = Int16Array.from(
    { length: 3 * 44_100 },
    (_, at) => 16_384 * Math.sin((2 * Math.PI * 100 * at) / 2048),
  );
  const open = () => SoundTextures.of({ samples, channels: 1, sampleRate: 44_100, offset: 0 });
  const [warm, cold] = [open(), open()];
  for (let step = 0; step < 130; step += 7) for (const name of ["smoothed", "integrated"] as const) warm.at(name, step);
  for (const name of ["smoothed", "integrated"] as const) expect(warm.at(name, 125)).toEqual(cold.at(name, 125));
  expect([99, 100].map((bin) => cold.at("spectrum", 125)[bin]!.toFixed(3))).toEqual(["0.000", "0.500"]);
  expect(cold.at("integrated", 125)[100]! - cold.at("integrated", 65)[100]!).toBeCloseTo(30, 2);
  expect(cold.at("integrated", 1e9)).toEqual(cold.at("integrated", 400));
  expect(new Set([...SoundTextures.of().at("shadertoy", 9), ...SoundTextures.of().at("integrated", 9)])).toEqual(
    new Set([0]),
  );
});

test("the modules command lists a file's taps", async () => {
  const cwd = folderWith({ "a.glsl": toy("", "uniform vec2 shift; // = vec2(1, 2) [0, 8]") });
  const { stdout } = await tapline(["modules", "shader", "a.glsl"], { cwd });
  expect(stdout).toContain("shift=[1, 2]  (vector; taps shift.x shift.y; 0 to 8)");
});
