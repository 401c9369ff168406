import type { Reply } from "../../protocol.ts";
import { Cell } from "./cell.ts";
import { connection, NOT_RUNNING } from "./demo.ts";

const BRIEF_MILLISECONDS = 3500;
const MOST_NOTICES = 3;

export const notices = new Cell<readonly Reply[]>([]);

connection.follow(() => dismiss(NOT_RUNNING));

function needsReading(reply: Reply): boolean {
  return !reply.ok || Boolean(reply.orphanedTracks?.length || reply.tracksToKey);
}

/** Shows a reply. One that asks something of the author stays until it is dismissed. */
export function notify(reply: Reply): void {
  const text = JSON.stringify(reply);
  const kept = notices.value.filter((other) => other.ok && needsReading(other) && JSON.stringify(other) !== text);
  notices.value = [...kept, reply].slice(-MOST_NOTICES);
  if (!needsReading(reply)) setTimeout(() => dismiss(reply), BRIEF_MILLISECONDS);
}

export function dismiss(reply: Reply): void {
  notices.value = notices.value.filter((other) => other !== reply);
}

export async function copy(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify({ ok: true, message: `Copied ${text.length > 80 ? "to the clipboard" : text}` });
  } catch {
    // Browsers keep the clipboard from pages on another machine.
    prompt("Copy this:", text);
  }
}
