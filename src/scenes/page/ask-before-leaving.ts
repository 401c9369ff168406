import { hasUnsentText } from "./form/inspector.tsx";
import { takes } from "./state/recorder.ts";
import { hasUnsavedKeys } from "./state/tracks.ts";

/** Has the browser ask before a reload or a close would drop typed text, a recording, or keys on their way. */
export function askBeforeLeaving(event: BeforeUnloadEvent): void {
  const typed = hasUnsentText() || document.querySelector("[data-dirty=true]") !== null;
  if (typed || takes.value.size > 0 || hasUnsavedKeys()) event.preventDefault();
}
