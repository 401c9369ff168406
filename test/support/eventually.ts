import { vi } from "vitest";

/** Waits until `check` stops throwing, for as long as a loaded machine may need. Give a costly check a longer interval. */
export function eventually<T>(check: () => T | Promise<T>, interval = 10): Promise<T> {
  return vi.waitFor(check, { timeout: 100_000, interval });
}
