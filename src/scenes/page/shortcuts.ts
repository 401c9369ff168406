import * as actions from "./state/actions.ts";
import { topics } from "./state/demo.ts";
import { dismiss, notices } from "./state/notices.ts";
import { type DialogName, dialog, panel, profiling } from "./state/view.ts";
import { zoomBy, zoomToFit } from "./timeline/zoom.ts";

interface Shortcut {
  /** As they are shown. */
  readonly keys: readonly string[];
  readonly does: string;
  /** `index` says which of the keys it was. */
  run(index: number): unknown;
  readonly repeats?: boolean;
}

const open = (name: DialogName) => (): void => {
  dialog.value = name;
};
const focus = (name: typeof panel.value, id: string) => (): void => {
  panel.value = name;
  // Once a narrow window has shown the panel.
  queueMicrotask(() => document.getElementById(id)?.focus());
};
const sign = (index: number): number => (index === 0 ? -1 : 1);
const rowInBeats = (): number => 1 / topics.timeline.value.tempo.rpb;

export const SHORTCUTS: Readonly<Record<string, readonly Shortcut[]>> = {
  Scenes: [
    { keys: ["↑", "↓"], does: "Select a scene", run: (index) => actions.selectNext(sign(index)), repeats: true },
    { keys: ["G"], does: "Go to it", run: () => actions.goToScene() },
    { keys: ["P"], does: "Pin or unpin it", run: () => actions.togglePin() },
    { keys: ["E"], does: "Edit it as text", run: focus("settings", "settings-text") },
    { keys: ["/"], does: "Find a tap", run: focus("taps", "tap-filter") },
    { keys: ["D"], does: "Duplicate it", run: actions.duplicateSelected },
    { keys: ["R"], does: "Randomize it", run: actions.randomizeSelected },
    { keys: ["Delete"], does: "Remove it", run: actions.removeSelected },
    { keys: ["N"], does: "New scene", run: open("add") },
    { keys: ["T"], does: "New transition", run: open("transition") },
    { keys: ["Ctrl Z"], does: "Undo", run: () => actions.travel("undo") },
    { keys: ["Ctrl Shift Z", "Ctrl Y"], does: "Redo", run: () => actions.travel("redo") },
  ],
  "Timeline and view": [
    { keys: ["Space"], does: "Play or pause", run: actions.togglePlay },
    { keys: ["←", "→"], does: "Move a beat", run: (index) => actions.stepBeats(sign(index)), repeats: true },
    {
      keys: ["Shift ←", "Shift →"],
      does: "Move a bar",
      run: (index) => actions.stepBeats(4 * sign(index)),
      repeats: true,
    },
    {
      keys: [",", "."],
      does: "Move a row",
      run: (index) => actions.stepBeats(rowInBeats() * sign(index)),
      repeats: true,
    },
    { keys: ["Home"], does: "Back to the start", run: () => actions.seek(0) },
    { keys: ["-", "+"], does: "Zoom", run: (index) => zoomBy(2 ** sign(index)) },
    {
      keys: ["0"],
      does: "Fit the whole demo",
      run: zoomToFit,
    },
    {
      keys: ["M"],
      does: "Measure scenes and layers",
      run: () => {
        profiling.value = !profiling.value;
      },
    },
    { keys: ["Esc"], does: "Dismiss the notices", run: () => notices.value.forEach(dismiss) },
    { keys: ["?"], does: "This list", run: open("help") },
  ],
};

const NAMES: Readonly<Record<string, string>> = {
  " ": "Space",
  "=": "+",
  Escape: "Esc",
  ArrowUp: "↑",
  ArrowDown: "↓",
  ArrowLeft: "←",
  ArrowRight: "→",
};

function nameOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  // Shift is part of typing a sign such as "?".
  const shifted = shiftKey && /^[a-z]/i.test(key);
  const name = NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  return `${ctrlKey || metaKey ? "Ctrl " : ""}${shifted ? "Shift " : ""}${name}`;
}

/** Whether the control in focus has a use of its own for a key. */
function belongsTo(target: Element, name: string): boolean {
  if (target.matches("input[type=range]")) return /[←→↑↓]|Home|Delete/.test(name);
  // With nothing being typed, undo means the last edit.
  if (target.matches("input, textarea, select"))
    return !name.startsWith("Ctrl") || target.matches("[data-dirty=true], .taps input");
  return name === "Space" && target.matches("button:focus-visible:not([data-plays]), summary");
}

export function handleShortcut(event: KeyboardEvent): void {
  if (event.altKey || event.defaultPrevented || dialog.value || !event.key) return;
  const name = nameOf(event);
  const shortcut = Object.values(SHORTCUTS)
    .flat()
    .find(({ keys }) => keys.includes(name));
  if (!shortcut || belongsTo(event.target as Element, name)) return;
  event.preventDefault();
  if (!event.repeat || shortcut.repeats) shortcut.run(shortcut.keys.indexOf(name));
}
