/** RocketEditor gathers a number's digits in 64 bits, and knows no exponent. */
const MAX_DIGITS = 18;

/** The shortest text that reads back as the same float32; it may have an exponent. */
export function shortestValue(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  if (Object.is(value, -0)) return "-0";
  for (let digits = 1; digits < 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return String(rounded);
  }
  return String(Number(value.toPrecision(9)));
}

/** A value as both editors read it: no exponent and at most 18 digits, so the extremes are rounded or clamped. */
export function plainValue(value: number): string {
  const shortest = shortestValue(value);
  if (!Number.isFinite(value)) return shortest;
  const sign = shortest.startsWith("-") ? "-" : "";
  if (Math.abs(Number(shortest)) >= 10 ** MAX_DIGITS) return sign + "9".repeat(MAX_DIGITS);
  const [mantissa = "", exponent] = shortest.split("e");
  if (exponent === undefined) return shortest;
  const decimals = `${"0".repeat(-Number(exponent) - 1)}${mantissa.replace(/\D/g, "")}`;
  if (decimals.length < MAX_DIGITS) return `${sign}0.${decimals}`;
  return value.toFixed(MAX_DIGITS - 1).replace(/\.?0+$/, "");
}

/** A number as editors and people write it: exponents, `.2`, a decimal comma, `inf` and `nan` in any C library's form. */
export function parseValue(given: string): number | undefined {
  const text = given.trim().replace("\u2212", "-");
  if (/^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i.test(text)) return Number(text.replace(",", "."));
  if (/^[-+]?(inf|infinity|∞|1[.,]#inf0*)$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  if (/^[-+]?(nan(\(\w*\))?|1[.,]#(ind|[qs]nan)0*)$/i.test(text)) return Number.NaN;
  return undefined;
}
