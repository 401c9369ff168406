import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const PATTERN = /^(.*)%(0\d{1,2})?d(.*)$/s;

/** Whether a path such as `frames/%05d.png` stands for numbered files. A file that has that very name comes first. */
export function isSequence(path: string): boolean {
  return PATTERN.test(basename(path)) && !existsSync(path);
}

/** The number that a file has in a sequence, by its name; undefined where it is no part of it. */
export function numberIn(sequence: string, file: string): number | undefined {
  const [, before = "", places = "0", after = ""] = PATTERN.exec(basename(sequence)) ?? [];
  const name = basename(file);
  const number = Number(name.slice(before.length, name.length - after.length));
  const isWhole = Number.isSafeInteger(number) && number >= 0;
  return isWhole && name === before + String(number).padStart(Number(places), "0") + after ? number : undefined;
}

/** The files that a path stands for: itself, or those of a sequence in order. An empty sequence gives itself. */
export function filesAt(path: string): string[] {
  if (!isSequence(path)) return [path];
  const numbered = namesIn(dirname(path)).flatMap((name) => {
    const number = numberIn(path, name);
    return number === undefined ? [] : { number, file: join(dirname(path), name) };
  });
  return numbered.length === 0 ? [path] : numbered.sort((a, b) => a.number - b.number).map(({ file }) => file);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // Whoever opens the path says what is wrong.
    return [];
  }
}
