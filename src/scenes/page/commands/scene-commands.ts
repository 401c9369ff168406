import * as actions from "../state/actions.ts";
import { toggle } from "../state/cell.ts";
import { dismiss, notices } from "../state/notices.ts";
import { openDialog, panel, profiling } from "../state/view.ts";
import { type PageCommand, sign } from "./page-command.ts";

const focus = (name: typeof panel.value, id: string) => (): void => {
  panel.value = name;
  // Once a narrow window has shown the panel.
  queueMicrotask(() => document.getElementById(id)?.focus());
};

export const SCENES = {
  select: { keys: ["↑", "↓"], does: "Select a scene", run: (index) => actions.selectNext(sign(index)), repeats: true },
  show: { keys: ["G"], does: "Go to it", run: () => actions.goToScene() },
  pin: { keys: ["P"], does: "Pin or unpin it", run: () => actions.togglePin() },
  edit: { keys: ["E"], does: "Edit it as text", run: focus("settings", "settings-text") },
  find: { keys: ["/"], does: "Find a tap", run: focus("taps", "tap-filter") },
  duplicate: { keys: ["D"], does: "Duplicate it", run: actions.duplicateSelected },
  randomize: { keys: ["R"], does: "Randomize it", run: actions.randomizeSelected },
  remove: { keys: ["Delete"], does: "In the list, remove it", run: actions.removeSelected, within: ".scenes" },
  add: { keys: ["N"], does: "New scene…", run: () => openDialog("add") },
  transition: { keys: ["T"], does: "New transition…", run: () => openDialog("transition") },
} satisfies Record<string, PageCommand>;

export const GENERAL = {
  undo: { keys: ["Ctrl Z"], does: "Undo", run: () => actions.travel("undo") },
  redo: { keys: ["Ctrl Shift Z", "Ctrl Y"], does: "Redo", run: () => actions.travel("redo") },
  measure: { keys: ["M"], does: "Measure scenes and layers", run: () => toggle(profiling) },
  dismiss: { keys: ["Esc"], does: "Dismiss the notices", run: () => notices.value.forEach(dismiss) },
  help: { keys: ["?"], does: "This list", run: () => openDialog("help") },
} satisfies Record<string, PageCommand>;
