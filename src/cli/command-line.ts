import { printSeed } from "../rkt/demo/seed.ts";

/** A word that a shell passes on as it is. */
export function quoteForShell(word: string, platform: string = process.platform): string {
  if (/^[\w./:=,+-]+$/.test(word)) return word;
  if (platform !== "win32") return `'${word.replaceAll("'", "'\\''")}'`;
  // Windows halves the backslashes that stand before a quote, the closing one included.
  return `"${word.replace(/(\\+)(?="|$)/g, "$1$1").replaceAll('"', '\\"')}"`;
}

export interface CommandLineParts {
  /** Settings, in the call form. */
  readonly module: string;
  readonly seed: number;
  readonly video?: string;
  readonly audio?: string;
}

/** The command that shows the same again. */
export function printCommandLine({ module, seed, video, audio }: CommandLineParts): string {
  const flags = Object.entries({ seed: printSeed(seed), module, video, audio }).flatMap(([flag, value]) =>
    value === undefined ? [] : [`--${flag}=${quoteForShell(value)}`],
  );
  return ["tapline", ...flags, "--defaults", "--go"].join(" ");
}
