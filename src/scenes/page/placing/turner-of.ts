import type { PlacedModule } from "../../protocol.ts";
import { addressOf, editScene } from "../form/edit-scene.ts";
import { topics } from "../state/demo.ts";
import { notify } from "../state/notices.ts";
import { valueOfPipe } from "../state/overrides.ts";
import { tapOf } from "./drag-module.ts";

const placedAt = (path: string): PlacedModule | undefined =>
  topics.placements.value.modules.find(({ context }) => context === path);

/** Gives a way to find what turns a module. One that cannot turn, such as a text, is put in a transform for that. */
export function turnerOf(placed: PlacedModule): () => PlacedModule | undefined {
  if (placed.taps.turn) return () => placed;
  const outer = placedAt(placed.context.replace(/\/module\/[^/]+$/, ""));
  if (outer?.taps.turn) return () => outer;
  void wrapInTransform(placed);
  return () => placedAt(placed.context.replace(/[^/]+$/, "transform"));
}

async function wrapInTransform(placed: PlacedModule): Promise<void> {
  const scene = topics.scene.value;
  const address = scene && addressOf(scene.form, placed.context);
  if (!scene || !address) return;
  const pivot = tapOf(placed, "move")?.parts.map(({ path }) => valueOfPipe(path));
  const reply = await editScene(scene, address, ({ label, ...node }) => {
    // The label and the list's settings belong to the place, so they go to the transform.
    const own = topics.modules.value.find(({ name }) => name === node.module)?.params ?? [];
    const isOwn = ({ key }: { key: string }): boolean => own.some((param) => param.key === key);
    const given = { given: true, active: true };
    const fields = [
      { ...given, key: "module", items: [{ ...node, fields: node.fields.filter(isOwn) }] },
      { ...given, key: "pivot", value: `[${pivot?.join(", ") ?? "0, 0"}]` },
    ];
    return { module: "transform", label, fields: [...fields, ...node.fields.filter((field) => !isOwn(field))] };
  });
  if (!reply.ok) notify(reply);
}
