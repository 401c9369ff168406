import { withoutComments } from "./reading/without-comments.ts";
import type { Code } from "./shader-source.ts";

/** Only sums, products and `fract`, on which drivers agree. The series holds for a quarter turn either way. */
const FUNCTIONS = ["float", "vec2", "vec3", "vec4"]
  .map(
    (type) =>
      `${type} tapline_quarter(${type} turns) { ${type} x = turns * 6.28318531, s = x * x; return x * (1.0 + s * ` +
      "(-0.166666667 + s * (0.00833333333 + s * (-1.98412698e-4 + s * (2.75573192e-6 - s * 2.44e-8))))); } " +
      `${type} tapline_cos(${type} x) { return tapline_quarter(abs(fract(x * 0.159154943) - 0.5) - 0.25); } ` +
      `${type} tapline_sin(${type} x) { return tapline_quarter(0.25 - abs(fract(fract(x * 0.159154943) + 0.25) - 0.5)); }`,
  )
  .join(" ");
const CONSTANT = /\bconst\b[^;(=]*=[^;]*;/g;
const MACRO = /^[ \t]*#[ \t]*define[ \t]+(\w+)(?:.*\\\n)*.*/gm;

/** The same lines, with our own `sin` and `cos`. A constant keeps the driver's, since it may call no other function. */
export function withPortableSines(code: Code): Code {
  const bare = withoutComments(code.text);
  const kept = [...bare.matchAll(CONSTANT)];
  const constants = kept.join(" ");
  kept.push(...[...bare.matchAll(MACRO)].filter(([, name]) => new RegExp(`\\b${name}\\b`).test(constants)));
  const isKept = (at: number): boolean => kept.some(({ 0: text, index }) => at >= index && at < index + text.length);
  const text = code.text.replace(/\b(sin|cos)\b/g, (name, _, at: number) => (isKept(at) ? name : `tapline_${name}`));
  // They follow the header on a line of their own, so all that comes after moves down by one.
  const lines = text.split("\n");
  const after = lines.findIndex((line) => !/^#(version|extension)|^precision/.test(line));
  const origins = code.origins.map((origin) => (origin.from >= after ? { ...origin, from: origin.from + 1 } : origin));
  return { text: lines.toSpliced(after, 0, FUNCTIONS).join("\n"), origins };
}
