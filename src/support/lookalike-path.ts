import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const folded = (name: string): string => name.normalize().toLowerCase();

/**
 * For a path that does not exist: a sentence that names the one which Windows or macOS would take it for, after a
 * space. Empty where there is none.
 */
export function lookalikeHint(path: string): string {
  const found = lookalike(path);
  if (found === undefined || found === path) return "";
  const difference = found.normalize() === path.normalize() ? "how an accent is stored" : "letter case";
  return ` ${found} differs from it in ${difference}.`;
}

function lookalike(path: string): string | undefined {
  if (existsSync(path)) return path;
  const folder = dirname(path) === path ? undefined : lookalike(dirname(path));
  if (folder === undefined) return undefined;
  try {
    const name = readdirSync(folder).find((candidate) => folded(candidate) === folded(basename(path)));
    return name && join(folder, name);
  } catch {
    return undefined;
  }
}
