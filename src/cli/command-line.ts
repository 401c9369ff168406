import { printSeed } from "../rkt/demo/seed.ts";

/** A word that a shell passes on as it is. */
export function quoteForShell(word: string, platform: string = process.platform): string {
  if (/^[\w./:=,+-]+$/.test(word)) return word;
  if (platform !== "win32") return `'${word.replaceAll("'", "'\\''")}'`;
  // Windows halves the backslashes that stand before a quote, the closing one included.
  return `"${word.replace(/(\\+)(?="|$)/g, "$1$1").replaceAll('"', '\\"')}"`;
}

/** A path as a word that no command takes for a flag. */
export function quotePath(path: string): string {
  return quoteForShell(path.replace(/^-/, "./-"));
}

interface PlayingFlags {
  readonly seed: number;
  readonly video?: string;
  readonly audio?: string;
}

/** The command that shows the same again. `module` is settings in the call form. */
export function printCommandLine({ module, seed, video, audio }: PlayingFlags & { module: string }): string {
  return ["tapline", ...printFlags({ seed: printSeed(seed), module, video, audio }), "--defaults", "--go"].join(" ");
}

/** The command that plays a demo file. `set` is as the `--set` flags gave it. */
export function printPlayCommand(file: string, { seed, video, audio }: PlayingFlags, set: readonly string[]): string {
  const flags = [{ seed: printSeed(seed), video, audio }, ...set.map((entry) => ({ set: entry }))].flatMap(printFlags);
  return ["tapline", "play", quotePath(file), ...flags].join(" ");
}

function printFlags(flags: Readonly<Record<string, string | undefined>>): string[] {
  return Object.entries(flags).flatMap(([flag, value]) =>
    value === undefined ? [] : [`--${flag}=${quoteForShell(value)}`],
  );
}
