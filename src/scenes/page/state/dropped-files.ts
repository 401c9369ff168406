import { printText } from "../../../settings/print.ts";
import type { FormNode, ReceivedFile, Reply } from "../../protocol.ts";
import { withField } from "../form/edit-scene.ts";
import { changeSelectedScene, withLayer } from "../form/grow-scene.ts";
import { addScene, goToScene } from "./actions.ts";
import { ask, currentSlot, NOT_RUNNING, topics } from "./demo.ts";
import { notify } from "./notices.ts";
import { selectedSlot } from "./view.ts";

/** Lets files be dropped anywhere on the page. On the list of scenes, a picture, clip or text becomes a scene of its own. */
export function acceptDroppedFiles(): void {
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  const show = (isOver: boolean): boolean => document.body.classList.toggle("dropping", isOver);
  addEventListener("dragover", (event) => hasFiles(event) && show(true) && event.preventDefault());
  addEventListener("dragleave", ({ relatedTarget }) => relatedTarget || show(false));
  addEventListener("drop", async (event) => {
    show(false);
    if (!hasFiles(event)) return;
    event.preventDefault();
    const isOnList = (event.target as Element).closest?.(".scenes") != null;
    await take([...(event.dataTransfer?.files ?? [])], isOnList);
  });
}

async function take(files: readonly File[], isOnList: boolean): Promise<void> {
  // All are copied before any is used, since a shader looks at once for its vertex shader and for what it includes.
  const replies: Reply[] = [];
  for (const file of files) replies.push(await upload(file));
  const received = replies.flatMap((reply) => (reply.ok && reply.received) || []);
  // A shader's new scene is selected, and would get the layers that were meant for this one.
  received.sort((a, b) => Number(a.kind === "shader") - Number(b.kind === "shader"));
  const copied = replies.length > 1 ? { ok: true as const, message: `Copied ${replies.length} files.` } : replies[0];
  for (const file of received) replies.push(await use(file, isOnList));
  const failures = replies.filter((reply) => !reply.ok);
  const [first] = failures;
  if (first) notify({ ...first, error: [...new Set(failures.map(({ error }) => error))].join("\n") });
  else if (copied) notify(copied);
}

async function upload(file: File): Promise<Reply> {
  try {
    notify({ ok: true, message: `Copying ${file.name}…` });
    const response = await fetch(`/upload?name=${encodeURIComponent(file.name)}`, { method: "POST", body: file });
    return (await response.json()) as Reply;
  } catch {
    return NOT_RUNNING;
  }
}

async function use({ kind, file, settings }: ReceivedFile, isOnList: boolean): Promise<Reply> {
  if (kind === "song") return ask({ type: "configure", music: file });
  const added = kind === "font" ? `text(font_file=${printText(file)})` : settings;
  if (added === undefined) return { ok: true };
  if (kind === "shader" || isOnList || !topics.scene.value) return addScene({ type: "add", settings: added });
  if (currentSlot.value !== selectedSlot.value) goToScene();
  return changeSelectedScene((scene) => {
    if (kind === "font" && hasText(scene)) return withFont(scene, printText(file));
    // A clip begins with its scene.
    const start = topics.timeline.value.spans.find(({ slot }) => slot === selectedSlot.value)?.from ?? 0;
    return withLayer(scene, kind === "clip" && start > 0 ? `${added.slice(0, -1)}, start=${start})` : added);
  });
}

function hasText({ fields }: FormNode): boolean {
  return fields.some(({ key, items = [], given }) => key === "font_file" || (given && items.some(hasText)));
}

/** Sets the font of every text within a module. */
function withFont(node: FormNode, value: string): FormNode {
  const fields = node.fields.map((field) => ({ ...field, items: field.items?.map((item) => withFont(item, value)) }));
  return withField({ ...node, fields }, "font_file", { value });
}
