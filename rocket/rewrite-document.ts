import { decodeText } from "./decode-text.ts";
import { encodeLike } from "./encode-like.ts";
import { checkSize } from "./format-document.ts";
import { outlineDocument } from "./parse-document.ts";
import { rewriteMarks } from "./rewrite-marks.ts";
import { rewriteTimeline } from "./rewrite-timeline.ts";
import { rewriteTracks } from "./rewrite-tracks.ts";
import type { Moves, RocketDocument } from "./rocket-document.ts";
import { RocketFileError } from "./rocket-file-error.ts";
import { elementsNamed, XmlEditor } from "./xml-editor.ts";

/**
 * The bytes of a document, changed only where they differ from `next`: other editors' elements and attributes, comments,
 * layout and encoding all stay. Undefined where the bytes are not a readable document.
 */
export async function rewriteDocument(
  bytes: Uint8Array,
  next: RocketDocument,
  moves: Moves = {},
): Promise<Uint8Array | undefined> {
  let text: string;
  let outline: Awaited<ReturnType<typeof outlineDocument>>;
  try {
    text = decodeText(bytes);
    outline = await outlineDocument(text);
  } catch (error) {
    if (error instanceof RocketFileError) return undefined;
    throw error;
  }
  const { top, document: old } = outline;
  const [root = top] = elementsNamed(top, "sync", "rootelement", "tracks");
  const rewrite = { editor: new XmlEditor(text), top, root, old, next, moves };
  rewriteTracks(rewrite);
  rewriteMarks(rewrite);
  rewriteTimeline(rewrite);
  const changed = rewrite.editor.toString();
  const result = changed === text ? bytes : encodeLike(changed, text, bytes);
  checkSize(result);
  return result;
}
