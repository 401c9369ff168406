import type { VNode } from "preact";
import type { SchemaDescription } from "../../../settings/describe.ts";
import { around, changeSelectedScene, withLayer } from "../form/grow-scene.ts";
import { Icon } from "../icon.tsx";
import { addScene } from "../state/actions.ts";
import { useCell } from "../state/cell.ts";
import { topics } from "../state/demo.ts";
import { ModulePicker } from "./module-picker.tsx";
import { type DialogProps, useSubmit } from "./use-submit.ts";

export function AddScene({ close }: DialogProps): VNode {
  const [submit, error] = useSubmit(close);
  const add = (settings: string): void => submit(() => addScene({ type: "add", settings }));
  return (
    <ModulePicker modules={useCell(topics.modules)} takesSettings error={error} onPick={add}>
      <span class="quiet">The new scene is pinned, so that you can see it.</span>
      <button type="button" class="button" onClick={() => submit(() => addScene({ type: "randomize" }))}>
        <Icon name="dice" /> Random scene
      </button>
    </ModulePicker>
  );
}

export function AddLayer({ close }: DialogProps): VNode {
  const [submit, error] = useSubmit(close);
  const overlaysFirst = useCell(topics.modules).toSorted((a, b) => Number(b.overlay) - Number(a.overlay));
  const add = (settings: string): void => submit(() => changeSelectedScene((scene) => withLayer(scene, settings)));
  return (
    <ModulePicker modules={overlaysFirst} takesSettings error={error} onPick={add}>
      <span class="quiet">It is drawn over the scene. An overlay lets the rest show through.</span>
    </ModulePicker>
  );
}

/** The setting in which a module holds another. Compose's texture is not one to put a scene in. */
function holderOf({ params }: SchemaDescription): string | undefined {
  return params.find(({ kind, key }) => kind === "module" && /^(module|a_module|base_module|fill_module)$/.test(key))
    ?.key;
}

export function WrapScene({ close }: DialogProps): VNode {
  const [submit, error] = useSubmit(close);
  const wrappers = useCell(topics.modules).filter(holderOf);
  const wrap = (name: string): void => {
    const key = holderOf(wrappers.find((module) => module.name === name) as SchemaDescription) as string;
    submit(() => changeSelectedScene((scene) => around(scene, name, key)));
  };
  return (
    <ModulePicker modules={wrappers} takesSettings={false} error={error} onPick={wrap}>
      <span class="quiet">The scene goes inside it, and keeps its keys.</span>
    </ModulePicker>
  );
}
