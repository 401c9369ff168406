import { dirname, join, relative, resolve } from "node:path";
import { nearest } from "../../support/nearest.ts";
import { withoutComments } from "./kernel-signatures.ts";

/** The text of files, by path. */
type Sources = ReadonlyMap<string, string>;

/** What to write for each function of `Math`, where x and y are vectors. */
const IN_PLACE_OF_MATH: Readonly<Record<string, string>> = {
  sin: "sin4(x)",
  cos: "cos4(x)",
  tan: "sin4(x) / cos4(x)",
  atan2: "angleTurns(y, x) * splat(TAU)",
  exp: "exp2(x * splat(1.442695))",
  log: "log2(x) * splat(0.693147)",
  log2: "log2(x)",
  pow: "exp2(log2(x) * y)",
  hypot: "length2(x, y)",
  sqrt: "sqrt4(x)",
  abs: "abs4(x)",
  floor: "floor4(x)",
  round: "round4(x)",
  min: "min4(x, y)",
  max: "max4(x, y)",
  random: "unit4(hash4(x))",
};
const MATH_WITH_TABLES = /\bMathf?\.(a?sinh|a?cosh|sin|cos|tan|exp|log2?|pow|random)\b/;
const OTHER_STATIC_DATA = /\bnew\b|\bmemory\.data\b|\bheap\.|\bStaticArray\b|[=(,]\s*\[|^(?!.*\bfrom\b).*["'`]/m;
const PASS_IT_IN = "Use band.scratch, or pass an array from the module.";

/** The compiler's first error, with its file, its line and where possible a remedy. */
export function compilerProblem(output: string, file: string, sources: Sources, library: Sources): string | undefined {
  const match = /ERROR \w+: (.*)[\s\S]*?in (.+)\((\d+),\d+\)/.exec(output);
  if (!match) return undefined;
  const [, problem = "", path = "", line] = match;
  const source = sources.get(resolve(dirname(file), path));
  if (source === undefined) return `${file}: ${problem}`;
  const unknown = /^(?:Cannot find name|Module .* has no exported member) '(\w+)'/.exec(problem)?.[1];
  const math = /\bMathf?\.(\w+)\(/.exec(withoutComments(source).split("\n")[Number(line) - 1] ?? "")?.[1];
  const remedy = unknown ? remedyForName(unknown, source, library) : math && remedyForMath(math);
  return `${join(dirname(file), path)}:${line}: ${problem}${remedy ? ` ${remedy}` : ""}`;
}

/** The compiler does not say where static data comes from, so this points to the likeliest line. */
export function staticDataProblem(file: string, sources: Sources): string {
  const cause = "kernels share one memory, so they can have no static data";
  for (const pattern of [MATH_WITH_TABLES, OTHER_STATIC_DATA, /\*\*/]) {
    for (const [path, source] of sources) {
      const code = withoutComments(source);
      const match = pattern.exec(code);
      if (!match) continue;
      const place = `${join(dirname(file), relative(dirname(file), path))}:${code.slice(0, match.index).split("\n").length}`;
      if (pattern === OTHER_STATIC_DATA)
        return `${place}: ${cause}: no strings, array literals or \`new\`. ${PASS_IT_IN}`;
      return `${place}: ${cause}, which ${match[0]} needs. ${remedyForMath(match[1] ?? "pow") ?? PASS_IT_IN}`;
    }
  }
  return `${file}: ${cause}. ${PASS_IT_IN}`;
}

function remedyForMath(name: string): string | undefined {
  const vector = IN_PLACE_OF_MATH[name];
  if (vector === undefined) return undefined;
  const scalar = vector.replace(/\b[xy]\b/g, name === "random" ? "splatInt(index)" : "splat($&)");
  return `Write ${vector} for four numbers at once, or first(${scalar}) for one, from "tapline/kernel".`;
}

function remedyForName(name: string, source: string, library: Sources): string {
  const namesIn = (text: string, pattern: RegExp): string[] =>
    [...text.matchAll(pattern)].map(([, found = ""]) => found);
  const offered = namesIn([...library.values()].join("\n"), /export (?:function|const|class|type) (\w+)/g);
  if (offered.includes(name)) return 'Import it from "tapline/kernel".';
  const own = namesIn(source, /(?:function|const|let) (\w+)/g);
  return `Did you mean "${nearest(name, [...own, ...offered, ...namesIn(source, /(\w+): /g)])}"?`;
}
