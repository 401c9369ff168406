import type { VNode } from "preact";
import { Tool } from "./icon.tsx";
import { useCell } from "./state/cell.ts";
import { copy, dismiss, notices } from "./state/notices.ts";

export function TrackName({ name }: { readonly name: string }): VNode {
  return (
    <button type="button" class="track ellipsis" title={`Copy ${name}`} onClick={() => copy(name)}>
      <bdi>{name}</bdi>
    </button>
  );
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
              </>
            )}
          </div>
          <Tool icon="close" label="Dismiss" onClick={() => dismiss(reply)} />
        </div>
      ))}
    </div>
  );
}
