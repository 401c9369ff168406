import { resolve } from "node:path";

/** The last write that this process has begun or queued, by target. None of them rejects. */
const writes = new Map<string, Promise<void>>();

/** Runs a write once this process's earlier writes to the target have ended. */
export function inTurn(target: string, write: () => Promise<void>): Promise<void> {
  const key = resolve(target);
  const result = writes.get(key)?.then(write) ?? write();
  const forget = (): void => {
    if (writes.get(key) === ended) writes.delete(key);
  };
  const ended = result.then(forget, forget);
  writes.set(key, ended);
  return result;
}

/** A watcher that read a base again for each file of a running write would make that write quadratic. */
export async function writesEnded(target: string): Promise<void> {
  const key = resolve(target);
  while (writes.has(key)) await writes.get(key);
}
