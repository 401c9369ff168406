import { TaplineError } from "../../support/errors.ts";
import { explainLog } from "../explain-log.ts";
import { withoutComments } from "../reading/without-comments.ts";
import { type Code, type Program, RENAMED, type ShaderSource } from "../shader-source.ts";
import { crossCompile, type Stage } from "./cross-compiler.ts";

/** The first version in which glslang has all the functions of GLSL ES 3.00. */
const LEAST_VERSION = 420;
const PRECISIONS = ["float", "int", "sampler2D", "sampler3D", "samplerCube"].map((type) => `precision highp ${type};`);
const IMAGE_FUNCTIONS = [
  "uvec4 tapline_imageLoad(int i, ivec2 p) { return uvec4(0); }",
  "void tapline_imageStore(int i, ivec2 p, uvec4 v) {}",
  "ivec2 tapline_imageSize(int i) { return ivec2(0); }",
  ...["Add", "Min", "Max", "And", "Or", "Xor", "Exchange"].map(
    (name) => `uint tapline_imageAtomic${name}(int i, ivec2 p, uint v) { return v; }`,
  ),
].join(" ");
const UNIFORM_WITH_UNDERSCORE = /\buniform (?:\w+ )+_(\w+)/g;
/** What the translator lets through although WebGL2 lacks it. */
const LACKING: readonly (readonly [RegExp, string])[] = [
  [/(?<=tapline_)image\w+/, "WebGL2 cannot load and store images"],
  [/\b(?:bitfield(?:Extract|Insert|Reverse)|bitCount|find[LM]SB|frexp|ldexp|fma)\b(?=\()/, "WebGL2 lacks it"],
  [
    /\b(?:textureGather\w*|textureQuery\w+|(?:dFd[xy]|fwidth)(?:Fine|Coarse)|(?:un)?pack[US]norm4x8)\b(?=\()/,
    "WebGL2 lacks it",
  ],
  [/\b(?:double|dvec[234]|dmat[234])\b/, "WebGL2 has no doubles"],
  [/(?<=^#extension )\w+/m, "WebGL2 lacks it"],
];

/** A shader in WebGL2's GLSL. Throws a TaplineError with the reason where that cannot run it. */
export async function translateShader(source: ShaderSource): Promise<ShaderSource> {
  const programs: Program[] = [];
  for (const { vertex, fragment } of source.programs) {
    programs.push({
      vertex: await translate(vertex, "Vertex", source),
      fragment: await translate(fragment, "Fragment", source),
    });
  }
  return { ...source, programs };
}

/**
 * Many Bonzomatic entries declare images, and functions for them, that they never use. So images become numbers, and
 * their functions ours, which are left in the translation only if they are called.
 */
function withoutImages(text: string): string {
  let functions = IMAGE_FUNCTIONS;
  const plain = text.replace(/^layout\s*\(r32ui\)\s*uniform\b[\w ]*\buimage2D/gm, () => {
    const first = functions;
    functions = "";
    return `${first} int`;
  });
  return plain === text ? text : plain.replace(/\b(?=image(?:Load|Store|Size|Atomic\w+)\b)/g, "tapline_");
}

async function translate(code: Code, stage: Stage, { files, uniforms }: ShaderSource): Promise<Code> {
  const [file = ""] = files;
  const refuse = (reason: string): never => {
    throw new TaplineError(`WebGL2 cannot run ${file}. Change it, or pack a .zip.\n${reason}`);
  };
  const given = withoutImages(code.text);
  const raised = given.replace(/\d+/, (version) => String(Math.max(Number(version), LEAST_VERSION)));
  let text = await crossCompile(given, stage);
  if (!text.startsWith("#version") && /\b(un)?pack\w+2x16\b/.test(given)) text = await crossCompile(raised, stage);
  if (!text.startsWith("#version")) refuse(explainLog(text, code, file));
  for (const [pattern, reason] of LACKING) {
    const word = pattern.exec(text)?.[0];
    if (word === undefined || new RegExp(`^\\w.* ${word}\\(.*\\)$`, "m").test(text)) continue;
    const line = code.text.split("\n").findIndex((written) => written.includes(word)) + 1;
    refuse(line > 0 ? explainLog(`0:${line}: ${word}: ${reason}.`, code, file) : `${word}: ${reason}.`);
  }
  const renamed = uniforms.find(({ name }) => /^_\d|__/.test(name));
  if (renamed) refuse(`The name of the uniform ${renamed.name} is reserved there.`);
  const [version, ...rest] = withOwnUniforms(text, given)
    .split("\n")
    .filter((line) => !line.startsWith("precision "));
  return {
    text: [version, ...PRECISIONS, ...rest].join("\n").replace(/\b(?:high|medium|low)p (?!\w+;)/g, ""),
    origins: [],
  };
}

/**
 * The translator puts `_` before a name that GLSL has a meaning for, such as `distance` or `noise`. A uniform gets our
 * own prefix instead, by which the renderer still knows it.
 */
function withOwnUniforms(translated: string, given: string): string {
  const words = new Set(withoutComments(given).match(/\w+/g));
  const changed = [...translated.matchAll(UNIFORM_WITH_UNDERSCORE)].map(([, name]) => name as string);
  return translated.replace(/\b_(\w+)/g, (word, name: string) =>
    changed.includes(name) && !words.has(word) ? RENAMED + name : word,
  );
}
