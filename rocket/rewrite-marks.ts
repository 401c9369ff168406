import { rowOf } from "./document-builder.ts";
import { attributes } from "./format-document.ts";
import type { XmlElement } from "./parse-document.ts";
import type { Rewrite } from "./rewrite.ts";
import { elementsNamed } from "./xml-editor.ts";

/** Brings bookmarks, loop marks and folded groups up to date. One that moves keeps its other attributes. */
export function rewriteMarks(rewrite: Rewrite): void {
  const { editor, top, root, next, moves } = rewrite;
  const rows = { attribute: "row", read: rowOf, move: moves.row };
  const bookmarks = reconcile(rewrite, "bookmark", next.bookmarks, rows);
  const [list] = elementsNamed(top, "bookmarks");
  // The Qt editor keeps its bookmarks in a list, and RocketEditor straight in the root.
  const needsList = !list && root.name === "sync" && bookmarks.length > 0;
  editor.append(list ?? root, needsList ? [`<bookmarks>${bookmarks.join("")}</bookmarks>`] : bookmarks);
  editor.append(root, reconcile(rewrite, "loopmark", next.loopmarks, rows));
  const names = { attribute: "name", read: (text?: string): string | undefined => text, move: moves.name };
  editor.append(root, reconcile(rewrite, "group", next.foldedGroups, names));
}

interface MarkKind<T> {
  readonly attribute: string;
  readonly read: (text: string | undefined) => T | undefined;
  readonly move: ((value: T) => T) | undefined;
}

/** Changes the elements that there are, and gives those that must be added. */
function reconcile<T extends string | number>(
  { editor, top }: Rewrite,
  tag: string,
  wanted: readonly T[],
  { attribute, read, move }: MarkKind<T>,
): string[] {
  const missing = new Set(wanted);
  const untouched = new Set<T>();
  const spare: XmlElement[] = [];
  for (const element of elementsNamed(top, tag)) {
    const was = read(element.attributes[attribute]);
    if (was === undefined) continue;
    const value = move ? move(was) : was;
    // RocketEditor toggles a mark for each element, so two that close up on one row would leave none.
    if (!missing.delete(value) && !(value === was && untouched.has(was))) spare.push(element);
    else if (value === was) untouched.add(was);
    else editor.set(element, { [attribute]: value });
  }
  const added = [...missing];
  for (const [index, element] of spare.entries()) {
    if (index < added.length) editor.set(element, { [attribute]: added[index] });
    else editor.remove(element);
  }
  return added.slice(spare.length).map((value) => `<${tag}${attributes({ [attribute]: value })}/>`);
}
