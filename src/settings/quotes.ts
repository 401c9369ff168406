/** The quotes that people and word processors type in place of straight double ones, each with those that close it. */
const CLOSERS: Readonly<Record<string, string>> = {
  "'": "'’",
  "‘": "’‘'",
  "’": "’",
  "‚": "‘’",
  "“": '”“"',
  "”": "”",
  "„": '“”"',
};
const END_OF_VALUE = /\s*(?:[,)\]]|$)/y;

function endsValue(source: string, at: number): boolean {
  END_OF_VALUE.lastIndex = at;
  return END_OF_VALUE.test(source);
}

/**
 * Where the single or curly quote at `start` is closed. Only a quote that ends the value closes it, so an apostrophe
 * stays text. Undefined where there is none, as in 'tis.
 */
export function closingQuote(source: string, start: number): number | undefined {
  const closers = CLOSERS[source.charAt(start)];
  for (let at = start + 1; closers && at < source.length; at++) {
    if (source[at] === "\\") at++;
    else if (closers.includes(source.charAt(at)) && endsValue(source, at + 1)) return at;
    // The same quote opens a later value, so the first was never closed.
    else if (source[at] === source[start] && /[=,[(]\s*$/.test(source.slice(Math.max(at - 40, start), at))) break;
  }
  return undefined;
}

/** Text without the single or curly quotes around it, which YAML or the Windows prompt leave in. */
export function unquoted(text: string): string {
  const inner = text.slice(1, -1);
  const closers = CLOSERS[text.charAt(0)];
  // In “One” and “two”, the outer quotes are no pair.
  const isPair = text.length > 1 && closers?.includes(text.slice(-1)) && !inner.includes(text.charAt(0));
  return isPair ? inner : text;
}
