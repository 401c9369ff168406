import type { VNode } from "preact";
import { useComputed } from "../state/cell.ts";
import { isEditors, savedTracks } from "../state/tracks.ts";

/** Marks tracks that the connected editor owns. */
export function EditorBadge({ tracks }: { readonly tracks: readonly string[] }): VNode | null {
  return useComputed([savedTracks], () => tracks.some(isEditors)) ? (
    <span class="editor-badge" title="The Rocket editor has keys on this track, so they are changed there">
      editor
    </span>
  ) : null;
}
