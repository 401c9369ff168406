import { RKT_PATH } from "../../../settings/lineage.ts";
import { itemSegment } from "../../../settings/setup.ts";
import type { Answers, FormNode } from "../../protocol.ts";

/** Where an edit of a form has put each module. The form knows, so the server never has to ask. */
export function movesOf(before: FormNode, after: FormNode, slot: number): Answers {
  const modules = new Map<string | undefined, string>();
  const note = (node: FormNode): void => {
    modules.set(node.path, node.module);
    for (const { items = [] } of node.fields) items.forEach(note);
  };
  note(before);
  const answers: Record<string, string> = {};
  const visit = (node: FormNode, place: string): void => {
    const path = `${place}/${node.module}`;
    // Of a module and its copy, the first is the old one.
    if (node.path !== undefined && modules.get(node.path) === node.module) answers[node.path] ??= path;
    for (const { key, given, items = [], list, value } of node.fields) {
      if (!given || value !== undefined) continue;
      for (const [index, item] of items.entries()) {
        visit(item, list ? `${path}/${key}/${itemSegment(item.label, index)}` : `${path}/${key}`);
      }
    }
  };
  visit(after, `${RKT_PATH}/scenes/${itemSegment(after.label, slot)}`);
  return answers;
}
