import type { VNode } from "preact";
import { MAX_ROW } from "../../../rocket/limits.ts";
import type { Reply } from "../protocol.ts";
import { Tool } from "./icon.tsx";
import { useCell } from "./state/cell.ts";
import { copy, dismiss, notices } from "./state/notices.ts";
import { askInTurn } from "./state/tracks.ts";

export function TrackName({ name }: { readonly name: string }): VNode {
  return (
    <button type="button" class="track ellipsis" title={`Copy ${name}`} onClick={() => copy(name)}>
      <bdi>{name}</bdi>
    </button>
  );
}

async function deleteKeys(notice: Reply, tracks: readonly string[]): Promise<void> {
  const edits = tracks.map((track) => ({ type: "clear" as const, track, from: 0, to: MAX_ROW }));
  if ((await askInTurn({ type: "batch", edits })).ok) dismiss(notice);
}

export function Notices(): VNode {
  return (
    <div class="notices" role="status">
      {useCell(notices).map((reply) => (
        <div class="notice" key={reply} data-ok={reply.ok}>
          <div>
            <p>{reply.ok ? reply.message : reply.error}</p>
            {reply.ok && reply.tracksToKey && (
              <>
                <p class="quiet">To play it, key these tracks:</p>
                {reply.tracksToKey.map(({ track, advice }) => (
                  <p key={track}>
                    <TrackName name={track} /> {advice}
                  </p>
                ))}
              </>
            )}
            {reply.ok && Boolean(reply.orphanedTracks?.length) && (
              <>
                <p class="quiet">
                  These tracks keep their keys, but now drive nothing. Undo gives them back their taps.
                </p>
                {reply.orphanedTracks?.map((track) => (
                  <p key={track}>
                    <TrackName name={track} />
                  </p>
                ))}
                <p>
                  <button type="button" class="chip" onClick={() => deleteKeys(reply, reply.orphanedTracks ?? [])}>
                    Delete their keys
                  </button>
                </p>
              </>
            )}
          </div>
          <Tool icon="close" label="Dismiss" onClick={() => dismiss(reply)} />
        </div>
      ))}
    </div>
  );
}
