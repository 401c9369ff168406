import { InputError } from "../../support/errors.ts";
import { shapeOf } from "../evaluate.ts";
import type { Supplied, Uniform } from "../shader-source.ts";
import type { Declaration } from "./declarations.ts";
import type { Reading } from "./shader-files.ts";

/** Each number is a track, so a larger uniform would swamp an editor. */
const MAXIMUM_NUMBERS = 1024;
const NUMBER = "[-+]?(?:\\d+(?:\\.\\d+)?|\\.\\d+)(?:e[-+]?\\d+)?";
const RANGE = new RegExp(`\\[\\s*(${NUMBER})\\.?\\s*,\\s*(${NUMBER})\\.?\\s*\\]|(${NUMBER})\\s*\\.\\.\\s*(${NUMBER})`);

/** The declarations that are the author's to set: those of numbers that the dialect does not supply. */
export function authorsUniforms(
  declarations: readonly Declaration[],
  supplied: Readonly<Record<string, Supplied>>,
  reading: Reading,
): Uniform[] {
  const own = declarations.filter(({ name, type }) => !Object.hasOwn(supplied, name) && !/sampler|image/.test(type));
  const byName = new Map(own.map((declaration) => [declaration.name, declaration]));
  return [...byName.values()].flatMap((declaration) => uniformOf(declaration, reading) ?? []);
}

function uniformOf(declaration: Declaration, reading: Reading): Uniform | undefined {
  const { name, type, length, initializer, comment, line, constant } = declaration;
  const place = `${line.file}:${line.number}`;
  const shape = shapeOf(type);
  const [, low, high, from = low, to = high] = RANGE.exec(comment) ?? [];
  const words = comment.replace(RANGE, ";");
  const commented = /^[\s;]*(?:(?:colou?r|rate)\b[\s;,]*)?=(.*)/.exec(words)?.[1];
  const given = initializer === undefined ? commented && constant(commented, true) : constant(initializer);
  const each = shape ? shape.rows * shape.columns : Number.NaN;
  const count = length === undefined ? each : each * length || (given?.length ?? Number.NaN);
  if (!shape || !(count >= 1)) {
    reading.warnings.add(`${place}: ${name} gets no tap. Use numbers, vectors, matrices or arrays of a plain size.`);
    return undefined;
  }
  if (count > MAXIMUM_NUMBERS) {
    throw new InputError(`${place}: ${name} is past the limit of ${MAXIMUM_NUMBERS} numbers. Make it a const.`);
  }
  if (!given && (initializer ?? commented) !== undefined) {
    reading.warnings.add(`${place}: the default of ${name} cannot be worked out, so it is 0. Write it in numbers.`);
  }
  const numbers = Array.from({ length: count }, (_, index) => (given ? (given[given.length > 1 ? index : 0] ?? 0) : 0));
  const isWhole = /^(u?int|[iu]vec\d)$/.test(type);
  return {
    name,
    kind: kindOf(declaration, words),
    default: isWhole ? numbers.map(Math.trunc) : numbers,
    ...(Number(from) < Number(to) && { range: [Number(from), Number(to)] as const }),
    description: [`The shader's ${type}${length === undefined ? "" : `[${count / each}]`}`, comment]
      .filter(Boolean)
      .join(": "),
  };
}

function kindOf({ type, length }: Declaration, comment: string): Uniform["kind"] {
  // The word must stand alone, as "the color of the sky" and "frame rate" only describe.
  const says = (word: string): boolean => new RegExp(`(^|[;,)\\d]\\s*)${word}\\s*($|[;,=])`).test(comment);
  if (length !== undefined || type.startsWith("mat")) return "array";
  if (type.includes("vec")) return /^vec[34]$/.test(type) && says("colou?r") ? "color" : "vector";
  if (type === "float") return says("rate") ? "rate" : "float";
  return type === "bool" ? "bool" : "int";
}
