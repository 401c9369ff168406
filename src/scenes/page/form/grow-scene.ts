// Edits that put more around or into the selected scene. Its keys follow it, as in any edit of the form.
import type { FormNode, Reply } from "../../protocol.ts";
import { refusal, topics } from "../state/demo.ts";
import { type Change, editScene, itemsOf, withField } from "./edit-scene.ts";

/** The scene with more. A module's settings can stand for its node, since the node is only printed. */
export function withLayer(scene: FormNode, settings: string): FormNode {
  const stack = scene.module === "compose" ? scene : around(scene, "compose", "layers", true);
  const layers = itemsOf(stack, "layers");
  // A grade at the top stays there, so that it takes in the new layer too.
  const at = layers.length > 1 && layers.at(-1)?.module === "post" ? layers.length - 1 : layers.length;
  return withField(stack, "layers", { items: layers.toSpliced(at, 0, { module: settings, fields: [] }) });
}

/** The label belongs to the scene's place, so it moves to the wrapper. */
export function around({ label, ...inner }: FormNode, module: string, key: string, list = false): FormNode {
  return { module, label, fields: [{ key, list, given: true, active: true, items: [inner] }] };
}

export async function changeSelectedScene(change: Change): Promise<Reply> {
  const scene = topics.scene.value;
  return scene ? editScene(scene, [], change) : refusal("No scene is selected.");
}
