import type { VNode } from "preact";
import { useCell } from "./state/cell.ts";
import { topics } from "./state/demo.ts";

const FRAME_MILLISECONDS = 1000 / 60;

/** The time that a scene (by slot) or a layer (by path) takes, while that is being measured. */
export function Cost({ of }: { readonly of: number | string | undefined }): VNode | null {
  const profile = useCell(topics.profile);
  const time = typeof of === "number" ? profile?.scenes[of] : profile?.contexts[of ?? ""];
  if (time === undefined) return null;
  const title = `${Math.round((time / FRAME_MILLISECONDS) * 100)}% of a frame at 60 Hz`;
  return (
    <span class="cost" data-slow={time > FRAME_MILLISECONDS} title={title}>
      {time.toFixed(1)} ms
    </span>
  );
}
