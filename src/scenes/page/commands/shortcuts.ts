import { dialog } from "../state/view.ts";
import { IN_THE_SHEET, KEYING } from "./key-commands.ts";
import type { PageCommand } from "./page-command.ts";
import { GENERAL, SCENES } from "./scene-commands.ts";
import { CLIPPING, PLAYING } from "./timeline-commands.ts";

export const SHORTCUTS: Readonly<Record<string, readonly PageCommand[]>> = {
  Keys: Object.values(KEYING),
  "In the dope sheet and the curves": Object.values(IN_THE_SHEET),
  Scenes: Object.values(SCENES),
  Clips: Object.values(CLIPPING),
  "Time and view": Object.values(PLAYING),
  Anywhere: Object.values(GENERAL),
};

/** A command that belongs to the place in focus comes before one that works anywhere. */
const BY_PRECEDENCE = Object.values(SHORTCUTS)
  .flat()
  .sort((a, b) => Number(b.within !== undefined) - Number(a.within !== undefined));

const NAMES: Readonly<Record<string, string>> = {
  " ": "Space",
  "=": "+",
  Escape: "Esc",
  // The key that a Mac calls Delete.
  Backspace: "Delete",
  ArrowUp: "↑",
  ArrowDown: "↓",
  ArrowLeft: "←",
  ArrowRight: "→",
};

function nameOf(event: KeyboardEvent): string {
  const { key, ctrlKey, metaKey, shiftKey, altKey } = event;
  // Some keyboards type "[" with AltGr, which Windows reports as Ctrl and Alt.
  if (event.getModifierState("AltGraph")) return key;
  if (altKey) return "";
  // Shift is part of typing a sign such as "?".
  const shifted = shiftKey && /^[a-z]/i.test(key);
  const name = NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  return `${ctrlKey || metaKey ? "Ctrl " : ""}${shifted ? "Shift " : ""}${name}`;
}

/** Whether the control in focus has a use of its own for a key. */
function belongsTo(target: Element, name: string): boolean {
  if (target.matches("input[type=range], input[type=color]")) return /[←→↑↓]|Home|Delete/.test(name);
  // With nothing being typed, undo means the last edit.
  if (target.matches("input, textarea, select"))
    return !/^Ctrl (Shift )?[ZY]$/.test(name) || target.matches("[data-dirty=true], #tap-filter");
  return name === "Space" && target.matches("button:focus-visible:not([data-plays]), summary");
}

export function handleShortcut(event: KeyboardEvent): void {
  if (event.defaultPrevented || !event.key) return;
  const [name, target] = [nameOf(event), event.target as Element];
  if (dialog.value || belongsTo(target, name)) return;
  const command = BY_PRECEDENCE.find(
    ({ keys, within, possible }) =>
      keys.includes(name) && (!within || target.closest(within)) && possible?.() !== false,
  );
  if (!command) return;
  event.preventDefault();
  if (!event.repeat || command.repeats) command.run(command.keys.indexOf(name));
}

/**
 * A press on the timeline or the preview selects and seeks before the browser moves the focus. A field that is being typed
 * in is left first, so that its text applies to the keys, the row and the scene that it was typed for.
 */
export function leaveTypedField({ target }: PointerEvent): void {
  if (!(target as Element).closest("canvas, .handles")) return;
  document.querySelector<HTMLElement>("input[data-dirty=true]:focus")?.blur();
}

/** Space is for playing, so the mouse leaves no button waiting for it. */
export function blurClickedButton({ detail, target }: MouseEvent): void {
  const button = (target as Element).closest("button");
  if (detail > 0 && button && !button.matches("[data-plays], dialog *, .menu *")) button.blur();
}
