import type { Uniform } from "../../shader-source.ts";
import { declarationsIn } from "../declarations.ts";
import type { Listing } from "../listing.ts";
import { programOf } from "../program.ts";
import type { Reading } from "../shader-files.ts";
import { authorsUniforms } from "../uniforms.ts";
import { standIn, stock, type Translation } from "./dialect.ts";
import { samplersOf } from "./plain.ts";

const BEFORE = `in vec2 tapline_uv;
layout(location = 0) out vec4 tapline_color;
uniform sampler2D tapline_from;
uniform sampler2D tapline_to;
vec4 getFromColor(vec2 uv) { return texture(tapline_from, uv); }
vec4 getToColor(vec2 uv) { return texture(tapline_to, uv); }`;
const AFTER = "void main() { tapline_color = transition(tapline_uv); }";
const PROGRESS: Uniform = {
  name: "progress",
  kind: "float",
  default: [0],
  range: [0, 1],
  description: "How far the transition is",
  isProgress: true,
};

/** A function `transition(uv)`, as gl-transitions has them. */
export function readTransition(listing: Listing, reading: Reading): Translation {
  const declarations = declarationsIn(listing);
  const undeclared = ["progress", "ratio"].filter((name) => !declarations.some((other) => other.name === name));
  const before = [BEFORE, ...undeclared.map((name) => `uniform float ${name};`)].join("\n");
  const supplied = { ratio: "ratio" } as const;
  const others = samplersOf(declarations);
  const channels = {
    tapline_from: stock("black", { feed: { kind: "picture", name: "below" }, input: 0 }),
    tapline_to: stock("black", { input: 1 }),
    ...Object.fromEntries(others.map((name, index) => [name, standIn("clouds", name, index + 2, { wrap: "clamp" })])),
  };
  const own = authorsUniforms(declarations, supplied, reading).filter(({ name }) => name !== "progress");
  return {
    dialect: "gl-transitions",
    uniforms: [PROGRESS, ...own],
    supplied,
    inputs: ["from", "to", ...others],
    programs: [programOf(listing, { before, after: AFTER })],
    passes: [{ program: 0, channels }],
    buffers: {},
  };
}
