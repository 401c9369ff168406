import type { VNode } from "preact";
import { counted } from "../../support/counted.ts";
import type { Owner } from "../protocol.ts";
import { shortPath } from "./format.ts";
import { useCell } from "./state/cell.ts";
import { topics } from "./state/demo.ts";
import { notify } from "./state/notices.ts";
import { recordMoves } from "./state/questions.ts";
import { askInTurn } from "./state/tracks.ts";

async function resolve(track: string, keep: Owner): Promise<void> {
  const reply = await askInTurn({ type: "resolve", track, keep });
  if (reply.ok && reply.message) notify(reply);
}

/** What only the author can decide. Nothing is dropped meanwhile. */
export function Decisions(): VNode {
  return (
    <>
      <Conflicts />
      <UnrecordedMoves />
    </>
  );
}

/** After an edit on the disk, keys follow their modules at once. The file is written only when the author says so. */
function UnrecordedMoves(): VNode | null {
  const { unrecorded } = useCell(topics.demo);
  if (!unrecorded) return null;
  const { moves, questions } = unrecorded;
  const unclear = questions.length > 0;
  return (
    <div class="alert question">
      <p title={moves.map(({ from, to }) => `${shortPath(from)} → ${shortPath(to)}`).join("\n")}>
        {unclear ? (
          <strong>It is unclear where the keys of {counted(questions.length, "module")} go.</strong>
        ) : (
          <strong>Keys have followed {counted(moves.length, "move")} in the demo file.</strong>
        )}{" "}
        The file does not say so yet.
      </p>
      <button type="button" class="button" onClick={recordMoves}>
        {unclear ? "Choose…" : "Record it in the file"}
      </button>
      <button type="button" class="button" onClick={() => askInTurn({ type: "follow", discard: true })}>
        Do not follow
      </button>
    </div>
  );
}

/** The tracks that both the page and the editor have changed. */
function Conflicts(): VNode {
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
