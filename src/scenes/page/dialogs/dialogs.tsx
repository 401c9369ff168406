import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Tool } from "../icon.tsx";
import { useCell } from "../state/cell.ts";
import { dialog, dialogField } from "../state/view.ts";
import { AddLayer, AddScene, WrapScene } from "./add-scene.tsx";
import { AddTransition } from "./add-transition.tsx";
import { ChangeBars } from "./change-bars.tsx";
import { DemoSettings } from "./demo-settings.tsx";
import { FollowQuestions } from "./follow-questions.tsx";
import { Help } from "./help.tsx";
import { RepeatKeys } from "./repeat-keys.tsx";
import { Share } from "./share.tsx";

const DIALOGS = {
  add: ["Add a scene", AddScene],
  layer: ["Add a layer", AddLayer],
  wrap: ["Wrap the scene", WrapScene],
  transition: ["Add a transition", AddTransition],
  share: ["Command line", Share],
  help: ["Keyboard shortcuts", Help],
  demo: ["Title, music and tempo", DemoSettings],
  repeat: ["Repeat the selected keys", RepeatKeys],
  questions: ["Where do these keys go?", FollowQuestions],
  bars: ["Insert or remove bars", ChangeBars],
} as const;

function close(): void {
  dialog.value = undefined;
}

export function Dialogs(): VNode {
  const name = useCell(dialog);
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    if (name) element.current?.showModal();
    else element.current?.close();
    const first = dialogField.value ? `[aria-label="${dialogField.value}"]` : "[data-first]";
    element.current?.querySelector<HTMLElement>(first)?.focus();
    dialogField.value = undefined;
  }, [name]);
  const [title, Body] = name ? DIALOGS[name] : [];
  return (
    <dialog
      ref={element}
      aria-label={title}
      data-name={name}
      onCancel={close}
      // No form within it leaves the page.
      onSubmit={(event) => event.preventDefault()}
      // A stray click must not throw away what was typed.
      onPointerDown={({ target }) =>
        target === element.current && !element.current?.querySelector("[data-dirty=true]") && close()
      }
    >
      <header class="panel-head">
        <h2>{title}</h2>
        <span class="spacer" />
        <Tool icon="close" label="Close" shortcut="Esc" onClick={close} />
      </header>
      {Body && <Body close={close} />}
    </dialog>
  );
}
