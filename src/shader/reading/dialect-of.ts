import type { Dialect } from "../shader-source.ts";
import { withoutComments } from "./without-comments.ts";

const ISF_START = /^(?:\s*\/\/.*\n)*\s*\/\*\s*\{\s*["}]/;

/** The input that makes an ISF shader a transition. */
export const END_IMAGE = "endImage";

/** Whether a file is JSON from Shadertoy, rather than GLSL. */
export function isShadertoyExport(text: string): boolean {
  return /^\s*[[{]/.test(text) && text.includes('"renderpass"');
}

/** Tells a shader's dialect from its text. Undefined where it has no function to start from. */
export function dialectOf(text: string): Dialect | undefined {
  if (isShadertoyExport(text)) return "Shadertoy";
  if (ISF_START.test(text)) return "ISF";
  const code = withoutComments(text);
  const main = code.search(/\bvoid\s+main\s*\(/);
  const count = (directive: RegExp): number => code.slice(0, main).match(directive)?.length ?? 0;
  // Such a main is for running a Shadertoy shader elsewhere.
  const isSpare = /\bvoid\s+mainImage\b/.test(code) && count(/#\s*if/g) > count(/#\s*endif/g);
  if (main >= 0 && !isSpare) return /\b(fGlobalTime|v2Resolution)\b/.test(code) ? "Bonzomatic" : "GLSL";
  if (/\bvec4\s+transition\s*\(/.test(code) && !/\bvoid\s+mainImage\b/.test(code)) return "gl-transitions";
  return /\bmainImage\b/.test(code) ? "Shadertoy" : undefined;
}
