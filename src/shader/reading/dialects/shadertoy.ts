import type { Channel, Program, Supplied } from "../../shader-source.ts";
import { type Declaration, declarationsIn } from "../declarations.ts";
import { type Listing, rewritten, textOf } from "../listing.ts";
import { programOf } from "../program.ts";
import type { Reading } from "../shader-files.ts";
import { authorsUniforms } from "../uniforms.ts";
import { standIn, type Translation } from "./dialect.ts";

export const CHANNELS = ["iChannel0", "iChannel1", "iChannel2", "iChannel3"];
const UNIFORMS: readonly (readonly [string, string, Supplied])[] = [
  ["vec3", "iResolution", "resolution"],
  ["float", "iTime", "time"],
  ["float", "iTimeDelta", "delta"],
  ["float", "iFrameRate", "frameRate"],
  ["int", "iFrame", "frame"],
  ["float[4]", "iChannelTime", "channelTimes"],
  ["vec3[4]", "iChannelResolution", "channelSizes"],
  ["vec4", "iMouse", "mouse"],
  ["vec4", "iDate", "date"],
  ["float", "iSampleRate", "sampleRate"],
];
export const SUPPLIED: Readonly<Record<string, Supplied>> = {
  ...Object.fromEntries(UNIFORMS.map(([, name, supplied]) => [name, supplied])),
  iGlobalTime: "time",
};
/** It comes before the author's macros, some of which redefine `gl_FragCoord`. */
const PRELUDE = "#define HW_PERFORMANCE 1\nvec2 tapline_pixel() { return gl_FragCoord.xy; }";
const MAIN = `#undef main
layout(location = 0) out vec4 tapline_color;
void main() {
  vec4 tapline_result = vec4(0.0);
  vec2 tapline_place = tapline_pixel();
  mainImage(tapline_result, tapline_place);
  tapline_color = tapline_result;
}`;

/** One pass. `samplers` are the types of its four channels. */
export function shadertoyProgram(listing: Listing, declared: readonly Declaration[], samplers: string[]): Program {
  const text = textOf(listing);
  const uniforms = [
    ...UNIFORMS,
    ...CHANNELS.map((name, index) => [samplers[index] ?? "sampler2D", name] as const),
    ...(/\biGlobalTime\b/.test(text) && !/(define|float)\s+iGlobalTime/.test(text) ? [["float", "iGlobalTime"]] : []),
  ];
  // Shaders that also run elsewhere declare some of these, often under a condition that does not hold here.
  let body = text;
  const before = uniforms.flatMap(([type, name]) => {
    const isDeclared = declared.some((declaration) => declaration.name === name);
    const bare = isDeclared ? body.replace(new RegExp(`uniform[ \\t]+${type}[ \\t]+${name}[ \\t]*;`, "g"), "") : body;
    const isKept = isDeclared && bare === body;
    body = bare;
    return isKept ? [] : `uniform ${type} ${name};`;
  });
  return programOf(rewritten(listing, body), {
    before: [PRELUDE, ...before].join("\n"),
    after: MAIN,
  });
}

/** The text of one tab, pasted into a file. */
export function readShadertoy(listing: Listing, reading: Reading): Translation {
  const declarations = declarationsIn(listing);
  const channelOf = (name: string, input: number): Channel => standIn("colorNoise", name, input, { filter: "mipmap" });
  return {
    dialect: "Shadertoy",
    uniforms: authorsUniforms(declarations, SUPPLIED, reading),
    supplied: SUPPLIED,
    inputs: CHANNELS,
    programs: [shadertoyProgram(listing, declarations, [])],
    passes: [{ program: 0, channels: Object.fromEntries(CHANNELS.map((name, at) => [name, channelOf(name, at)])) }],
    buffers: {},
  };
}
