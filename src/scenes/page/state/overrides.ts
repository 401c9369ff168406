import { ask, topics } from "./demo.ts";
import { notify } from "./notices.ts";

/** Values by the paths of their pipes. */
export type PipeValues = Readonly<Record<string, number>>;

/** What the server has not confirmed yet: a value to hold, or undefined to release. */
const pending = new Map<string, number | undefined>();
/** Counts the times that each pipe was held. */
const holds = new Map<string, number>();
let sending: Promise<void> | undefined;

/** Only the latest wish for each pipe waits to be sent, so that the picture never runs behind the hand. */
async function sendPending(): Promise<void> {
  for (const [path, value] of pending) {
    const reply = await ask(value === undefined ? { type: "release", path } : { type: "override", path, value });
    if (!reply.ok) notify(reply);
    const latest = pending.get(path);
    pending.delete(path);
    // A map's loop visits what is added to it, so this is sent in its turn.
    if (!Object.is(latest, value)) pending.set(path, latest);
  }
  sending = undefined;
}

function send(): Promise<void> {
  if (pending.size > 0) sending ??= sendPending();
  return sending ?? Promise.resolve();
}

/** Holds pipes against every other driver. */
export function hold(values: PipeValues): Promise<void> {
  for (const [path, value] of Object.entries(values)) {
    pending.set(path, value);
    holds.set(path, (holds.get(path) ?? 0) + 1);
  }
  return send();
}

export function release(paths: readonly string[]): Promise<void> {
  for (const path of paths.filter(isHeld)) pending.set(path, undefined);
  return send();
}

/** Releases pipes once their values have been saved, but for those that have been moved again meanwhile. */
export async function releaseOnceSaved(paths: readonly string[], saving: Promise<boolean>): Promise<void> {
  const counts = paths.map((path) => holds.get(path));
  if (await saving) await release(paths.filter((path, index) => holds.get(path) === counts[index]));
}

export function isHeld(path: string): boolean {
  return pending.has(path) ? pending.get(path) !== undefined : topics.overrides.value.includes(path);
}

/** A pipe's value, with what was last asked of it. */
export function valueOfPipe(path: string): number {
  return pending.get(path) ?? topics.values.value[path] ?? 0;
}
