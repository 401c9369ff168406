import { clamp } from "../../support/math.ts";
import { type Code, type Program, RENAMED } from "../shader-source.ts";
import { added, type Listing, rewritten, textOf, toCode } from "./listing.ts";
import { oneDimensionalLookups } from "./one-dimension.ts";
import { blanked, withoutComments } from "./without-comments.ts";

// Everything becomes core GLSL of version 330 or later, which every desktop driver takes.
const LEAST_VERSION = 330;
/** Version 460 adds nothing that a fragment shader needs, and Mesa's software renderer lacks it. */
const LATEST_VERSION = 450;
const HEADER_LINE = /^[ \t]*#[ \t]*(version|extension|line)\b.*/gm;
/** They give a desktop driver what GLSL ES 3.00 has. A driver that lacks one only warns. */
const EXTENSIONS = ["GL_ARB_shading_language_packing", "GL_ARB_shading_language_420pack"];
const OLD_LOOKUPS = /\btexture(?:1D|2D|3D|Cube)((?:Proj)?(?:Lod|Grad)?)(?:EXT|ARB)?\b/g;
/** Reserved in later versions, and ordinary names before. */
const LATER_KEYWORDS = /\b(?:texture|smooth|flat|layout|round|inverse)\b/g;
/** Reserved for the future, which NVIDIA's driver lets authors use as names. */
const SPARE_KEYWORDS =
  /\b(?:union|class|cast|long|short|half|fixed|input|output|filter|common|active|partition|this|template|external)\b/g;
const VARYING = /(?:^|[;}\n])\s*((?:layout\s*\([^)]*\)\s*)?)(?:in|varying)\s+(?:\w+p\s+)?vec([234])\s+(\w+)\s*;/g;

/** The corners of one triangle that covers the picture, as shares of its size. */
export const CORNER = "vec2((gl_VertexID & 1) * 2, gl_VertexID & 2)";

export interface Wrapping {
  /** What the dialect declares, before the author's lines. */
  readonly before?: string;
  readonly after?: string;
  /** For a shader that states none. */
  readonly version?: number;
}

/** A fragment shader, with a vertex shader that gives each of its inputs the place in the picture, from 0 to 1. */
export function programOf(listing: Listing, wrapping: Wrapping = {}): Program {
  const fragment = codeOf(listing, "fragment", wrapping);
  const varyings = new Map([...withoutComments(fragment.text).matchAll(VARYING)].map((match) => [match[3], match]));
  const outputs = [...varyings.values()];
  const vertex = added(
    fragment.text.slice(0, fragment.text.indexOf("\n")),
    ...outputs.map(([, layout, size, name]) => `${layout}out vec${size} ${name};`),
    `void main() {\n  vec4 tapline_corner = vec4(${CORNER}, 0.0, 1.0);`,
    ...outputs.map(([, , size, name]) => `  ${name} = vec${size}(tapline_corner);`),
    "  gl_Position = vec4(2.0 * tapline_corner.xy - 1.0, 0.0, 1.0);\n}",
  );
  return { vertex: toCode(vertex), fragment };
}

/** One stage, in today's GLSL. Its own `#version` and `#extension` lines make way for a header. */
export function codeOf(listing: Listing, stage: "vertex" | "fragment", wrapping: Wrapping): Code {
  const { before = "", after = "" } = wrapping;
  const text = textOf(listing);
  const bare = withoutComments(text);
  const stated = /^[ \t]*#[ \t]*version\s+(\d+)/m.exec(bare)?.[1];
  const version = clamp(Number(stated ?? wrapping.version ?? 0), LEAST_VERSION, LATEST_VERSION);
  const extensions = new Set(EXTENSIONS);
  let [body, at] = ["", 0];
  for (const { 0: line, index } of bare.matchAll(HEADER_LINE)) {
    const name = /extension\s+(GL_\w+)\s*:\s*(?:enable|require)/.exec(line)?.[1];
    // Those of GLSL ES are built in here.
    if (name && !/_OES_|texture_lod|draw_buffers|frag_depth|include/.test(name)) extensions.add(name);
    const code = line.trimEnd();
    body += text.slice(at, index) + blanked(code);
    at = index + code.length;
  }
  body += text.slice(at);
  for (const [, name] of bare.matchAll(/\bsampler1D\s+(\w+)/g)) {
    body = body.replace(new RegExp(`\\btextureSize *\\( *${name} *,[^()\\n]*\\)`, "g"), "$&.x");
  }
  const writesFragColor = stage === "fragment" && /\bgl_Frag(Color|Data)\b/.test(bare);
  body = modernized(body, bare, stage, Number(stated ?? 0) < 130);
  const header = added(
    `#version ${version} core`,
    ...[...extensions].map((name) => `#extension ${name} : enable`),
    ...(writesFragColor ? ["layout(location = 0) out vec4 tapline_FragColor;"] : []),
    ...oneDimensionalLookups(bare),
    before.replace(SPARE_KEYWORDS, `${RENAMED}$&`),
  );
  // The empty line ends a last line of the author's that has a backslash.
  return toCode([...header, ...rewritten(listing, body), ...added("", after)]);
}

function modernized(body: string, bare: string, stage: "vertex" | "fragment", isOld: boolean): string {
  const declares = (name: string): boolean =>
    new RegExp(`\\b(?:float|int|bool|[ib]?vec\\d|mat\\d|sampler2D|define)\\s+${name}\\b`).test(bare);
  const declared = new Map<string, boolean>();
  const isOwn = (name: string): boolean => declared.get(name) ?? declared.set(name, declares(name)).get(name) === true;
  const usesOldGlsl = isOld && /\b(gl_FragColor|texture2D|varying)\b/.test(bare);
  const renamed = (word: string): string => (isOwn(word) ? RENAMED + word : word);
  return (usesOldGlsl ? body.replace(LATER_KEYWORDS, renamed) : body)
    .replace(SPARE_KEYWORDS, `${RENAMED}$&`)
    .replace(/(?<![\w.]|[\d.]e[-+])(\d+)f\b/gi, "$1.0")
    .replace(/\bconst +(?=uniform\b)/g, "")
    .replace(OLD_LOOKUPS, (name, variant: string) => (isOwn(name) ? name : `texture${variant}`))
    .replace(/\bgl_Frag(?:Color\b|Data[ \t]*\[[ \t]*0[ \t]*\])/g, "tapline_FragColor")
    .replace(/\bvarying\b/g, stage === "vertex" ? "out" : "in");
}
