import type { FormField, FormNode, Reply, SceneDetail, TapEntry } from "../../protocol.ts";
import { refusal, topics } from "../state/demo.ts";
import { notify } from "../state/notices.ts";
import { askAnswering } from "../state/questions.ts";
import { movesOf } from "./moves-of.ts";
import { layOut, printNode } from "./settings-text.ts";

const FILE_WIDTH = 110;

/** The way from a scene to a module within it. */
export type Address = readonly (readonly [key: string, index: number])[];

/** Gives the module's replacement, or for a whole scene, its settings. */
export type Change = (node: FormNode) => FormNode | string;

let queue: Promise<unknown> = Promise.resolve();
/** For each version that this page's edits made, the version that it was made from. */
const madeFrom = new WeakMap<SceneDetail, SceneDetail>();

export function withField(node: FormNode, key: string, update: Partial<FormField>): FormNode {
  const fields = node.fields.map((field) => (field.key === key ? { ...field, given: true, ...update } : field));
  return { ...node, fields };
}

export function itemsOf(node: FormNode | undefined, key: string): readonly FormNode[] {
  return node?.fields.find((field) => field.key === key)?.items ?? [];
}

function nodeAt(root: FormNode, address: Address): FormNode | undefined {
  return address.reduce<FormNode | undefined>((node, [key, index]) => itemsOf(node, key)[index], root);
}

function withNode(root: FormNode, [step, ...rest]: Address, node: FormNode): FormNode {
  if (!step) return node;
  const [key, index] = step;
  const items = itemsOf(root, key).map((item, at) => (at === index ? withNode(item, rest, node) : item));
  return withField(root, key, { items });
}

/** The last version since `seen` that someone else made, or `seen` itself. */
function beforeOwnEdits(newest: SceneDetail, seen: SceneDetail): SceneDetail {
  let version = newest;
  while (version !== seen && madeFrom.has(version)) version = madeFrom.get(version) ?? seen;
  return version;
}

/**
 * Changes one module in the newest version of a scene, so that others' edits to the rest of it stay. If that module
 * is no longer as it was in `seen`, nothing is sent unless the author, having been told, insists.
 */
export function editScene(seen: SceneDetail, address: Address, change: Change, insist = false): Promise<Reply> {
  const send = async (insisting: boolean): Promise<Reply> => {
    const newest = topics.scene.value?.slot === seen.slot ? topics.scene.value : seen;
    const [before, node] = [nodeAt(seen.form, address), nodeAt(newest.form, address)];
    if (!before || !node || (address.length > 0 && before.module !== node.module)) {
      return refusal(
        "This module was moved or replaced elsewhere. Press Esc to see the scene as it is now.",
        "conflict",
      );
    }
    const theirs = nodeAt(beforeOwnEdits(newest, seen).form, address);
    if (!insisting && printNode(before) !== (theirs && printNode(theirs))) {
      const now = printNode(node).slice(0, 200);
      return refusal(`Changed elsewhere to ${now}. Apply yours again to keep it, or press Esc.`, "conflict");
    }
    const changed = change(node);
    const form = typeof changed === "string" ? undefined : withNode(newest.form, address, changed);
    const reply = await askAnswering({
      type: "set",
      slot: seen.slot,
      settings: layOut(form ? printNode(form) : String(changed), FILE_WIDTH),
      answers: form && movesOf(newest.form, form, seen.slot),
      expected: newest.settings,
    });
    const made = topics.scene.value;
    // Someone's edit crossed this one on the way. It has arrived now.
    if (!reply.ok && reply.kind === "conflict" && made?.slot === seen.slot && made !== newest) return send(false);
    if (reply.ok && made?.slot === seen.slot && made !== newest) madeFrom.set(made, newest);
    if (reply.ok && reply.orphanedTracks?.length) notify(reply);
    return reply;
  };
  const reply = queue.then(() => send(insist));
  queue = reply;
  return reply;
}

export function addressOf(node: FormNode, path: string): Address | undefined {
  if (node.path === path) return [];
  for (const { key, items = [] } of node.fields) {
    for (const [index, item] of items.entries()) {
      const rest = addressOf(item, path);
      if (rest) return [[key, index], ...rest];
    }
  }
  return undefined;
}

/** Whether the setting of a number or a vector is more than numbers. Its driver does not tell while it is overridden. */
export function hasSignal({ context, key }: TapEntry): boolean {
  const root = topics.scene.value?.form;
  const address = root && addressOf(root, context);
  const field = address && nodeAt(root, address)?.fields.find((candidate) => candidate.key === key);
  return /[a-z]{2}/i.test(field?.value ?? "");
}

/** Writes the numbers of a tap into the scene's settings. */
export async function keepAsSetting({ context, key, kind }: TapEntry, numbers: readonly number[]): Promise<Reply> {
  const scene = topics.scene.value;
  const address = scene && addressOf(scene.form, context);
  if (!scene || !address) return refusal("This module is made by its owner as it plays, so it has no settings here.");
  const value =
    kind === "bool" ? (numbers[0] ? "on" : "off") : numbers.length > 1 ? `[${numbers.join(", ")}]` : String(numbers[0]);
  return editScene(scene, address, (node) => withField(node, key, { value }));
}
