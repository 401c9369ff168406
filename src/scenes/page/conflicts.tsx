import type { VNode } from "preact";
import { counted } from "../../support/counted.ts";
import type { Owner } from "../protocol.ts";
import { useCell } from "./state/cell.ts";
import { topics } from "./state/demo.ts";
import { notify } from "./state/notices.ts";
import { askInTurn } from "./state/tracks.ts";

async function resolve(track: string, keep: Owner): Promise<void> {
  const reply = await askInTurn({ type: "resolve", track, keep });
  if (reply.ok && reply.message) notify(reply);
}

/** The tracks that both the page and the editor have changed. Nothing is dropped until the author picks. */
export function Conflicts(): VNode {
  return (
    <>
      {useCell(topics.conflicts).map(({ track, page, editor }) => (
        <div key={track} class="alert question">
          <p>
            <samp>{track}</samp> <strong>was changed both here and in the editor.</strong> The editor's keys play until
            you pick.
          </p>
          <button type="button" class="button" onClick={() => resolve(track, "page")}>
            Keep this page's {counted(page, "key")}
          </button>
          <button type="button" class="button" onClick={() => resolve(track, "editor")}>
            Keep the editor's {counted(editor, "key")}
          </button>
        </div>
      ))}
    </>
  );
}
