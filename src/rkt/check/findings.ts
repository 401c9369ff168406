import type { Demo } from "../demo/demo.ts";
import { RKT_PATH } from "../rkt-settings.ts";

export interface Finding {
  /** An error spoils or stops playback. A warning is probably a mistake, but the demo plays. */
  readonly severity: "error" | "warning";
  /** In the demo file. */
  readonly line: number | undefined;
  readonly message: string;
}

/** Collects what is wrong with a demo. */
export class Findings {
  private readonly found: Finding[] = [];
  private readonly faultyPaths = new Set<string>();

  error(line: number | undefined, message: string): void {
    this.found.push({ severity: "error", line, message });
  }

  warn(line: number | undefined, message: string): void {
    this.found.push({ severity: "warning", line, message });
  }

  /** An error in a context. Only its first is kept: a module whose image is missing also fails to draw. */
  errorIn(path: string, line: number | undefined, message: string): void {
    if (!this.faultyPaths.has(path)) this.error(line, `${path.replace(RKT_PATH, "")}: ${message}`);
    this.faultyPaths.add(path);
  }

  /** Errors first, each kind in the order of the file. */
  get all(): Finding[] {
    const lineOf = ({ line }: Finding): number => line ?? Number.MAX_SAFE_INTEGER;
    return this.found.toSorted((a, b) => a.severity.localeCompare(b.severity) || lineOf(a) - lineOf(b));
  }

  count(severity: Finding["severity"]): number {
    return this.found.filter((finding) => finding.severity === severity).length;
  }
}

export function lineOfScene({ file }: Demo, slot: number): number | undefined {
  return file?.scenes.get(slot)?.line;
}

export function lineOfSetting({ file }: Demo, key: string): number | undefined {
  return file?.settings.get(key)?.line;
}

/**
 * Whether a slot, `[slot]` or label may name a scene whose settings were refused. Its one error is enough: the keys
 * and refs that lead to it are not at fault.
 */
export function namesBadScene({ file, scenes }: Demo, name: string): boolean {
  if (!file || file.scenes.size === scenes.size) return false;
  const number = /^\[?(\d+)\]?$/.exec(name)?.[1];
  if (number !== undefined) return file.scenes.has(Number(number)) && !scenes.has(Number(number));
  return [...file.scenes].some(([slot, { text }]) => name !== "" && !scenes.has(slot) && text.includes(name));
}

/** The scene's `[slot]` or label in a path or a track name. */
export function sceneSegmentOf(path: string): string {
  return /\/scenes\/([^/]+)/.exec(path)?.[1] ?? "";
}
