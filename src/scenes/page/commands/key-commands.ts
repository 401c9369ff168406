import type { KeyType } from "../../../../rocket/track.ts";
import { CURVES } from "../../protocol.ts";
import { rowsIn, SNAPS } from "../keys/grid.ts";
import { toggle } from "../state/cell.ts";
import * as keys from "../state/key-actions.ts";
import * as clipboard from "../state/key-clipboard.ts";
import { playheadRow, tempo } from "../state/playhead.ts";
import { keyStateOf, releaseTap, toggleKey } from "../state/set-tap.ts";
import { selectedTap } from "../state/taps.ts";
import { autoKey, openDialog, showCurves, snap } from "../state/view.ts";
import { snapStep } from "../timeline/axis.ts";
import { plots } from "../timeline/sheet/plots.ts";
import { hasFocus, type PageCommand, sign } from "./page-command.ts";

const selected = (): boolean => keys.selection.value.size > 0;
/** Text that is selected in the page is the browser's to copy. */
const copyable = (): boolean => selected() && (hasFocus("keys") || !getSelection()?.toString());
const inSheet = { within: "#keys", repeats: true };
const onSelection = { ...inSheet, possible: selected };

async function keySelectedTap(): Promise<void> {
  const tap = selectedTap.value;
  if (!tap) return;
  const keyed = toggleKey(tap);
  if (hasFocus("keys")) keys.selection.value = keys.keysOfTaps([tap], playheadRow.value, playheadRow.value);
  await keyed;
}

export const KEYING = {
  key: { keys: ["K"], does: "Key the selected tap, or remove its key", run: keySelectedTap },
  release: {
    keys: ["Esc"],
    does: "Release its override",
    run: () => selectedTap.value && releaseTap(selectedTap.value),
    possible: () => selectedTap.value !== undefined && keyStateOf(selectedTap.value) === "held",
  },
  autoKey: { keys: ["A"], does: "Auto-key and record", run: () => toggle(autoKey) },
  beside: {
    keys: ["J", "L"],
    does: "Previous or next key",
    run: (index) => keys.goToKey(sign(index), hasFocus("keys") ? "alone" : undefined),
    repeats: true,
  },
  curves: { keys: ["C"], does: "Dope sheet or curves", run: () => toggle(showCurves) },
  snap: {
    keys: ["S"],
    does: "Snap to rows, beats or bars",
    run: () => {
      snap.value = SNAPS[(SNAPS.indexOf(snap.value) + 1) % SNAPS.length] ?? "row";
    },
  },
  copy: { keys: ["Ctrl C"], does: "Copy", run: clipboard.copySelected, possible: copyable },
  cut: { keys: ["Ctrl X"], does: "Cut", run: clipboard.cutSelected, possible: copyable },
  paste: {
    keys: ["Ctrl V"],
    does: "Paste at the playhead",
    run: clipboard.paste,
    possible: () => clipboard.clipboard.value.length > 0,
  },
  again: { keys: ["Ctrl D"], does: "Repeat once", run: clipboard.duplicateSelectedKeys, possible: selected },
  repeat: { keys: ["Shift R"], does: "Repeat over a range…", run: () => openDialog("repeat"), possible: selected },
  remove: { keys: ["Delete"], does: "Delete the selected keys", run: keys.deleteSelected, possible: selected },
} satisfies Record<string, PageCommand>;

export const CURVE_COMMANDS: readonly PageCommand[] = CURVES.map((name, type) => ({
  keys: [String(type + 1)],
  does: `Curve: ${name}`,
  run: () => keys.setCurve(type as KeyType),
  possible: selected,
}));

export const IN_THE_SHEET = {
  focus: { keys: ["V"], does: "Go into the keys", run: () => document.getElementById("keys")?.focus() },
  lane: { ...inSheet, keys: ["↑", "↓"], does: "Select a tap", run: (index) => keys.stepLane(sign(index), false) },
  moreKeys: {
    ...inSheet,
    keys: ["Shift J", "Shift L"],
    does: "Select one more key",
    run: (index) => keys.goToKey(sign(index), "too"),
  },
  moreLanes: {
    ...inSheet,
    keys: ["Shift ↑", "Shift ↓"],
    does: "Select one more tap's",
    run: (index) => keys.stepLane(sign(index), true),
  },
  all: {
    within: ".timeline",
    keys: ["Ctrl A"],
    does: "Select all",
    run: () => {
      keys.selection.value = keys.keysOfTaps(plots.value.map(({ tap }) => tap));
      document.getElementById("keys")?.focus();
    },
  },
  nudge: {
    ...onSelection,
    keys: ["←", "→"],
    does: "Nudge by the snap",
    run: (index) => keys.nudge({ rows: sign(index) * snapStep() }),
  },
  nudgeRow: {
    ...onSelection,
    keys: ["<", ">"],
    does: "Nudge a row",
    run: (index) => keys.nudge({ rows: sign(index) }),
  },
  nudgeBar: {
    ...onSelection,
    keys: ["Shift ←", "Shift →"],
    does: "Nudge a bar",
    run: (index) => keys.nudge({ rows: sign(index) * rowsIn("bar", tempo.value) }),
  },
  stretch: {
    ...onSelection,
    keys: ["Ctrl ←", "Ctrl →"],
    does: "Stretch",
    run: (index) => keys.nudge({ stretch: sign(index) * snapStep() }),
  },
  value: {
    ...onSelection,
    keys: ["Ctrl ↓", "Ctrl ↑"],
    does: "Lower or raise",
    run: (index) => keys.nudge({ steps: sign(index) }),
  },
  type: {
    ...onSelection,
    keys: ["Enter"],
    does: "Type a value",
    run: () => document.getElementById("key-value")?.focus(),
  },
  curve: {
    keys: CURVE_COMMANDS.flatMap((command) => command.keys),
    does: "Step, linear, smooth, ramp",
    run: (index) => CURVE_COMMANDS[index]?.run(0),
    possible: selected,
  },
  none: { keys: ["Esc"], does: "Select nothing", run: keys.deselect, possible: selected },
} satisfies Record<string, PageCommand>;
