import { statSync } from "node:fs";

/** Differs whenever a file has been written or replaced. */
export function stampOf(path: string): string {
  try {
    const { mtimeMs, size, ino } = statSync(path);
    return [mtimeMs, size, ino].join();
  } catch {
    return "missing";
  }
}
