import { pow } from "../support/portable-math.ts";

/** A number is a list of one, and a vector or an array a longer one. */
type Value = readonly number[];

const FUNCTIONS: Readonly<Record<string, (...numbers: number[]) => number>> = {
  abs: Math.abs,
  ceil: Math.ceil,
  floor: Math.floor,
  max: Math.max,
  min: Math.min,
  pow,
  round: Math.round,
  sqrt: Math.sqrt,
  radians: (degrees) => (degrees * Math.PI) / 180,
};
const OPERATORS: Readonly<Record<string, { readonly rank: number; apply(a: number, b: number): number }>> = {
  "+": { rank: 1, apply: (a, b) => a + b },
  "-": { rank: 1, apply: (a, b) => a - b },
  "*": { rank: 2, apply: (a, b) => a * b },
  "/": { rank: 2, apply: (a, b) => a / b },
};
const TOKEN = /0x[\da-f]+u?|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?[fu]?|\$?\w+|\S/gi;
const MAXIMUM_TOKENS = 20_000;
const MAXIMUM_DEPTH = 50;

/** The rows and columns of a GLSL type made of numbers; undefined for any other. */
export function shapeOf(type: string): { readonly rows: number; readonly columns: number } | undefined {
  if (/^(float|u?int|bool)$/.test(type)) return { rows: 1, columns: 1 };
  const [, length] = /^[ibu]?vec([234])$/.exec(type) ?? [];
  if (length) return { rows: Number(length), columns: 1 };
  const [, columns, rows = columns] = /^mat([234])(?:x([234]))?$/.exec(type) ?? [];
  return columns ? { rows: Number(rows), columns: Number(columns) } : undefined;
}

/**
 * The numbers of a constant expression, such as `vec2(1, 2) * SIZE` or `floor($WIDTH / 4)`. Undefined where it is none.
 * With `prefix`, what follows the expression is ignored.
 */
export function evaluate(text: string, lookUp: (name: string) => Value | undefined, prefix = false): Value | undefined {
  const tokens = text.match(TOKEN) ?? [];
  if (tokens.length > MAXIMUM_TOKENS) return undefined;
  let at = 0;
  let depth = 0;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;

  function list(close: string): Value | undefined {
    const numbers: number[] = [];
    do {
      const item = expression(0);
      if (!item) return undefined;
      numbers.push(...item);
    } while (take(","));
    return take(close) ? numbers : undefined;
  }

  function call(name: string): Value | undefined {
    const given = list(")");
    const shape = shapeOf(name);
    if (!given || !shape)
      return given && Object.hasOwn(FUNCTIONS, name) ? [FUNCTIONS[name]?.(...given) ?? 0] : undefined;
    if (given.length > 1) return given;
    const { rows, columns } = shape;
    const isFilled = (index: number): boolean => columns === 1 || index % rows === Math.floor(index / rows);
    return Array.from({ length: rows * columns }, (_, index) => (isFilled(index) ? (given[0] ?? 0) : 0));
  }

  function operand(): Value | undefined {
    const token = tokens[at++] ?? "";
    if (token === "-") return expression(2)?.map((number) => 0 - number);
    if (token === "+") return expression(2);
    if (token === "(" || token === "{") return list(token === "(" ? ")" : "}");
    if (/^0x/i.test(token)) return [Number.parseInt(token, 16)];
    if (/^\.?\d/.test(token)) return [Number.parseFloat(token)];
    if (token === "true" || token === "false") return [Number(token === "true")];
    if (shapeOf(token) && take("[")) return (take("]") || list("]")) && take("(") ? list(")") : undefined;
    return take("(") ? call(token) : lookUp(token);
  }

  function expression(aboveRank: number): Value | undefined {
    if (++depth > MAXIMUM_DEPTH) return undefined;
    let left = operand();
    for (;;) {
      const operator = OPERATORS[tokens[at]?.length === 1 ? (tokens[at] as string) : ""];
      if (!left || !operator || operator.rank <= aboveRank) break;
      at++;
      const [a, b] = [left, expression(operator.rank)];
      if (!b && prefix && depth === 1) break;
      left = b && (a.length > b.length ? a : b).map((_, i) => operator.apply(a[i] ?? a[0] ?? 0, b[i] ?? b[0] ?? 0));
    }
    depth--;
    return left;
  }

  const value = expression(0);
  return (prefix || at === tokens.length) && value?.every(Number.isFinite) ? value : undefined;
}
