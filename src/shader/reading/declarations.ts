import { evaluate } from "../evaluate.ts";
import { type Line, type Listing, textOf } from "./listing.ts";
import { withoutComments } from "./without-comments.ts";

/** One name of a `uniform` statement. */
export interface Declaration {
  readonly name: string;
  readonly type: string;
  /** Of an array: undefined for a single value, NaN where it is not a constant that can be worked out. */
  readonly length: number | undefined;
  readonly initializer: string | undefined;
  /** The comment after it on its line, without its marks. */
  readonly comment: string;
  readonly line: Line;
  /** The value of an expression, with the shader's own constants. */
  constant(expression: string, prefix?: boolean): readonly number[] | undefined;
}

const QUALIFIERS = "(?:(?:lowp|mediump|highp|coherent|restrict|volatile|readonly|writeonly)\\s+)*";
const STATEMENT = new RegExp(`\\buniform\\s+${QUALIFIERS}(\\w+)\\b\\s*(?:\\[([^\\]]*)\\])?([^;]*);`, "g");
const DECLARATOR = /^\s*(\w+)\s*(?:\[([^\]]*)\])?\s*(?:=([\s\S]*))?$/;
const CONSTANT = /^[ \t]*#[ \t]*define[ \t]+(\w+)[ \t]+(.+)|\bconst\s+(?:\w+\s+)+(\w+)\s*=([^;]+);/gm;

/** The uniforms that a shader declares, in order and each once. */
export function declarationsIn(listing: Listing): Declaration[] {
  const text = textOf(listing);
  const bare = withoutComments(text);
  const constant = constantsOf(bare);
  const found = new Map<string, Declaration>();
  let [lineIndex, counted] = [0, 0];
  for (const match of bare.matchAll(STATEMENT)) {
    const [statement, type = "", typeLength, declarators = ""] = match;
    for (; counted < match.index; counted++) if (bare[counted] === "\n") lineIndex++;
    const line = listing[lineIndex] as Line;
    const end = match.index + statement.length;
    const trailing = /^[ \t]*(?:\/\/+(.*)|\/\*(.*?)\*\/)/.exec(text.slice(end, end + 500));
    let at = end - 1 - declarators.length;
    for (const declarator of splitAtCommas(declarators)) {
      const [, name, ownLength = typeLength, initializer] = DECLARATOR.exec(declarator) ?? [];
      const inner = /\/\*([\s\S]*?)\*\//.exec(text.slice(at, at + declarator.length));
      at += declarator.length + 1;
      if (name === undefined || found.has(name)) continue;
      const length = ownLength === undefined ? undefined : (constant(ownLength)?.[0] ?? Number.NaN);
      const comment = (inner?.[1] ?? trailing?.[1] ?? trailing?.[2] ?? "").trim();
      found.set(name, { name, type, length, initializer, comment, line, constant });
    }
  }
  return [...found.values()];
}

function constantsOf(bare: string): Declaration["constant"] {
  const definitions = new Map([...bare.matchAll(CONSTANT)].map(([, a, b, c, d]) => [a ?? c, b ?? d]));
  const values = new Map<string, readonly number[] | undefined>();
  function lookUp(name: string): readonly number[] | undefined {
    // It is noted as unknown first, which ends a definition that refers to itself.
    if (!values.has(name)) values.set(name, undefined).set(name, evaluate(definitions.get(name) ?? "", lookUp));
    return values.get(name);
  }
  return (expression, prefix) => evaluate(expression, lookUp, prefix);
}

/** Commas within brackets do not count. */
function splitAtCommas(text: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const letter of text) {
    if ("([{".includes(letter)) depth++;
    if (")]}".includes(letter)) depth--;
    if (letter === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += letter;
  }
  return parts;
}
