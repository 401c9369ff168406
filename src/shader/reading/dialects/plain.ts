import type { Channel, Supplied } from "../../shader-source.ts";
import { type Declaration, declarationsIn } from "../declarations.ts";
import type { Listing } from "../listing.ts";
import { programOf } from "../program.ts";
import type { Reading } from "../shader-files.ts";
import { authorsUniforms } from "../uniforms.ts";
import { standIn, stock, type Translation } from "./dialect.ts";

/** The names that glslViewer, GLSL Sandbox and demo engines use, each with the types that it can have. */
const CONVENTIONS: readonly (readonly [RegExp, RegExp, Supplied])[] = [
  [/^(time|u_time|uTime|iTime|iGlobalTime)$/, /^float$/, "time"],
  [/^(resolution|u_resolution|uResolution|uRes|iResolution)$/, /^[iu]?vec[23]$/, "resolution"],
  [/^(frame|u_frame|uFrame|iFrame)$/, /^(u?int|float)$/, "frame"],
  [/^(u_delta|uDelta|iTimeDelta)$/, /^float$/, "delta"],
  [/^(u_beat|uBeat)$/, /^float$/, "beat"],
  [/^(u_date|uDate|iDate)$/, /^vec4$/, "date"],
  [/^(u_mouse|uMouse|iMouse)$/, /^vec[24]$/, "mouse"],
  [/^mouse$/, /^vec2$/, "mouseShare"],
];
const PREVIOUS_FRAME = /^(backbuffer|u_backbuffer|uBackbuffer|texPreviousFrame)$/;

/** What a shader that declares its own uniforms gets by their names. */
export function suppliedByConvention(declarations: readonly Declaration[]): Record<string, Supplied> {
  return Object.fromEntries(
    declarations.flatMap(({ name, type, length }) => {
      const found = CONVENTIONS.find(([names, types]) => names.test(name) && types.test(type));
      return found && length === undefined ? [[name, found[2]]] : [];
    }),
  );
}

/** The flat samplers among some declarations. Each element of an array is one. */
export function samplersOf(declarations: readonly Declaration[]): string[] {
  return declarations
    .filter(({ type }) => type === "sampler2D")
    .flatMap(({ name, length }) =>
      length ? Array.from({ length: Math.min(length, 16) }, (_, index) => `${name}[${index}]`) : [name],
    );
}

/** A fragment shader with a `main` of its own. */
export function readPlain(listing: Listing, reading: Reading): Translation {
  const declarations = declarationsIn(listing);
  const supplied = suppliedByConvention(declarations);
  const samplers = samplersOf(declarations);
  const inputs = samplers.filter((name) => !PREVIOUS_FRAME.test(name));
  const channelOf = (name: string): Channel =>
    inputs.includes(name)
      ? standIn("clouds", name, inputs.indexOf(name), { wrap: "clamp" })
      : stock("black", { feed: { kind: "buffer", name: "frame" } });
  return {
    dialect: "GLSL",
    uniforms: authorsUniforms(declarations, supplied, reading),
    supplied,
    inputs,
    programs: [programOf(listing)],
    passes: [{ program: 0, target: "frame", channels: Object.fromEntries(samplers.map((s) => [s, channelOf(s)])) }],
    buffers: { frame: { format: "byte", persistent: true } },
  };
}
