import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { Icon, Tool } from "./icon.tsx";
import { travel } from "./state/actions.ts";
import { toggle, useCell } from "./state/cell.ts";
import { connection, topics } from "./state/demo.ts";
import { openDialog, profiling } from "./state/view.ts";

const EDITOR = {
  connected: ["Editor connected", "The tracks that it has keys on come from the Rocket editor at"],
  offline: ["Editor offline", "Playing the keys at hand, and waiting for a Rocket editor at"],
  off: ["No editor", "Set connect=on to use a Rocket editor at"],
} as const;

export function TopBar(): VNode {
  const { title, file, editor, canUndo, canRedo } = useCell(topics.demo);
  const measuring = useCell(profiling);
  const open = useCell(connection) === "open";
  const [status, explanation] = EDITOR[editor.state];
  const share = (): void => openDialog("share");
  useEffect(() => {
    document.title = title ? `${title} · tapline` : "tapline";
  }, [title]);
  return (
    <header class="top-bar panel-head">
      <Icon name="logo" />
      <h1>
        <button type="button" class="title" title="Title, music and tempo (Shift T)" onClick={() => openDialog("demo")}>
          {title}
        </button>
      </h1>
      {file && (
        <span class="file" title={`Every edit is saved in ${file}`}>
          {file.split(/[/\\]/).at(-1)}
        </span>
      )}
      {!file && open && (
        <button type="button" class="chip warm" onClick={share}>
          Not in a file. Save…
        </button>
      )}
      <span class="spacer" />
      {open && (
        <output class="editor" data-state={editor.state} title={`${explanation} ${editor.address}`}>
          {status}
        </output>
      )}
      <Tool icon="undo" label="Undo" shortcut="Ctrl Z" disabled={!canUndo} onClick={() => travel("undo")} />
      <Tool icon="redo" label="Redo" shortcut="Ctrl Shift Z" disabled={!canRedo} onClick={() => travel("redo")} />
      <span class="divider" />
      <Tool
        icon="gauge"
        label="Measure scenes and layers"
        shortcut="M"
        pressed={measuring}
        onClick={() => toggle(profiling)}
      />
      <Tool icon="terminal" label="Command line" onClick={share} />
      <Tool icon="keyboard" label="Keyboard shortcuts" shortcut="?" onClick={() => openDialog("help")} />
    </header>
  );
}
