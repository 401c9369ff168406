import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { SceneDetail } from "../../protocol.ts";
import { sceneColor } from "../format.ts";
import { Tool } from "../icon.tsx";
import * as actions from "../state/actions.ts";
import { useCell } from "../state/cell.ts";
import { connection, currentSlot, topics } from "../state/demo.ts";
import { openDialog, selectedSlot } from "../state/view.ts";
import { FieldError } from "./draft-input.tsx";
import { editScene } from "./edit-scene.ts";
import { ModuleForm } from "./module-form.tsx";
import { layOut } from "./settings-text.ts";
import { Form, type FormSession, useDraft } from "./use-draft.ts";

const TEXT_WIDTH = 58;

/** Text that was typed but not applied, by slot, with the version that it started from. It outlasts the selection. */
const unsent = new Map<number, { readonly scene: SceneDetail; readonly text: string }>();

export function hasUnsentText(): boolean {
  return unsent.size > 0;
}

export function Inspector(): VNode {
  const slot = useCell(selectedSlot);
  return (
    <section class="inspector panel" aria-label="Settings">
      <SceneEditor key={slot} slot={slot} />
    </section>
  );
}

function SceneEditor({ slot }: { readonly slot: number | undefined }): VNode | null {
  const newest = useCell(topics.scene);
  const exists = useCell(topics.scenes).some((entry) => entry.slot === slot);
  const opening = useCell(connection) === "opening";
  const [holds, setHolds] = useState(0);
  const shown = useRef<SceneDetail>(undefined);
  const takeNewest = (): void => {
    const scene = topics.scene.value;
    if (scene && scene.slot === slot) shown.current = scene;
  };
  // While anything is being typed, the form stands still.
  const resumed = shown.current ? undefined : unsent.get(slot ?? -1);
  if (resumed) shown.current = resumed.scene;
  else if (holds === 0 && exists) takeNewest();
  else if (holds === 0) shown.current = undefined;
  const scene = shown.current;
  if (!scene) return exists || opening ? null : <NoScene slot={slot} />;

  const session: FormSession = {
    hold: () => {
      setHolds((count) => count + 1);
      return () => setHolds((count) => count - 1);
    },
    edit: async (address, change, insist) => {
      const reply = await editScene(scene, address, change, insist);
      // Another field may hold a draft of a module that someone else has changed, and must still be told.
      if (reply.ok && newest?.settings === scene.settings) takeNewest();
      return reply;
    },
  };
  return (
    <Form.Provider value={session}>
      <SceneHeading scene={scene} />
      <div class="scroll">
        <ModuleForm node={scene.form} address={[]} each={[]} />
      </div>
      <SettingsEditor scene={scene} />
    </Form.Provider>
  );
}

function NoScene({ slot }: { readonly slot: number | undefined }): VNode {
  return (
    <div class="empty">
      <p>{slot === undefined ? "No scene is selected." : `Slot ${slot} is empty.`}</p>
      <button type="button" class="button" onClick={() => openDialog("add")}>
        New scene
      </button>
    </div>
  );
}

function SceneHeading({ scene: { slot, form } }: { readonly scene: SceneDetail }): VNode {
  const { pinned } = useCell(topics.demo);
  const onShow = useCell(currentSlot) === slot;
  return (
    <header class="panel-head" style={{ "--scene": sceneColor(slot) }}>
      <span class="slot">{slot}</span>
      <h2 class="scene-title">{actions.sceneName(form)}</h2>
      {!onShow && (
        <button type="button" class="chip" title="It is not in the preview (G)" onClick={() => actions.goToScene()}>
          Show it
        </button>
      )}
      <span class="spacer" />
      <Tool icon="layer" label="Add a layer" onClick={() => openDialog("layer")} />
      <Tool
        icon="wrap"
        label="Wrap the scene"
        title="Wrap it in a transform, a mask or another module"
        onClick={() => openDialog("wrap")}
      />
      <Tool icon="pin" label="Pin" shortcut="P" pressed={pinned === slot} onClick={() => actions.togglePin()} />
      <Tool icon="dice" label="Randomize" shortcut="R" onClick={actions.randomizeSelected} />
      <Tool icon="copy" label="Duplicate" shortcut="D" onClick={actions.duplicateSelected} />
      <Tool icon="trash" label="Remove the scene" onClick={actions.removeSelected} />
    </header>
  );
}

function SettingsEditor({ scene }: { readonly scene: SceneDetail }): VNode {
  const draft = useDraft(layOut(scene.settings, TEXT_WIDTH), [], (text) => () => text);
  useLayoutEffect(() => {
    const text = unsent.get(scene.slot)?.text;
    if (text !== undefined) draft.type(text);
  }, []);
  useLayoutEffect(() => {
    if (draft.dirty) unsent.set(scene.slot, { scene, text: draft.text });
    else unsent.delete(scene.slot);
  });
  return (
    <div class="settings-editor" data-dirty={draft.dirty}>
      <textarea
        id="settings-text"
        aria-label="Settings as text"
        aria-invalid={draft.error !== undefined}
        data-dirty={draft.dirty}
        rows={draft.text.split("\n").length}
        spellcheck={false}
        value={draft.text}
        onInput={({ currentTarget }) => draft.type(currentTarget.value)}
        onKeyDown={({ key, ctrlKey, metaKey, currentTarget }) => {
          if (key === "Enter" && (ctrlKey || metaKey)) void draft.commit();
          if (key === "Escape" && draft.dirty) draft.cancel();
          else if (key === "Escape") currentTarget.blur();
        }}
      />
      <FieldError error={draft.error} whole />
      {draft.dirty && (
        <div class="buttons">
          <button type="button" class="button" onClick={draft.cancel}>
            Revert <kbd>Esc</kbd>
          </button>
          <button type="button" class="button primary" onClick={() => draft.commit()}>
            Apply <kbd>Ctrl Enter</kbd>
          </button>
        </div>
      )}
    </div>
  );
}
