import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Reply } from "../../protocol.ts";
import { FieldError } from "../form/draft-input.tsx";
import { Icon } from "../icon.tsx";
import { barAndBeat, rowsIn } from "../keys/grid.ts";
import { Thumbnail } from "../scene-list.tsx";
import { addScene, sceneName } from "../state/actions.ts";
import { useCell } from "../state/cell.ts";
import { clips, selectedClip } from "../state/clip-actions.ts";
import { ask, topics } from "../state/demo.ts";
import { notify } from "../state/notices.ts";
import { playheadRow, seekRow, tempo } from "../state/playhead.ts";
import { askAfterKeys } from "../state/tracks.ts";
import { selectedSlot } from "../state/view.ts";
import { type DialogProps, useSubmit } from "./use-submit.ts";

/** The scene that follows one on the timeline, or else any other. */
function successorOf(from: number): number {
  const slots = topics.scenes.value.map(({ slot }) => slot).filter((slot) => slot !== from);
  const { spans } = topics.timeline.value;
  const next = spans.find(({ slot }, index) => spans[index - 1]?.slot === from && slots.includes(slot));
  return next?.slot ?? slots.find((slot) => slot > from) ?? slots[0] ?? from;
}

/** A cut between two scenes, and the rows that the second lasts. */
interface Cut {
  readonly row: number;
  readonly from: number;
  readonly to: number;
  readonly room: number;
}

const LENGTHS = { "1 beat": 1, "2 beats": 2, "1 bar": 4, "2 bars": 8, "4 bars": 16 };

/** The cuts that a transition can be keyed at. */
function openCuts(): Cut[] {
  const plain = (slot: number): boolean =>
    topics.scenes.value.some((scene) => scene.slot === slot && !scene.transition);
  return clips.value.flatMap(({ slot, from, to }, index) => {
    const before = clips.value[index - 1]?.slot ?? -1;
    const open = Number.isInteger(from) && to - from > 1 && plain(slot) && plain(before);
    return open ? [{ row: from, from: before, to: slot, room: to - from }] : [];
  });
}

/** The selected cut, or else the selected scene's that is nearest to the playhead. */
function likelyCut(cuts: readonly Cut[]): Cut | undefined {
  const distance = ({ row }: Cut): number => Math.abs(row - playheadRow.value);
  const own = cuts.filter(({ from, to }) => from === selectedSlot.value || to === selectedSlot.value);
  const chosen = selectedClip.value?.cut ? cuts.find(({ row }) => row === selectedClip.value?.row) : undefined;
  return chosen ?? own.sort((a, b) => distance(a) - distance(b))[0];
}

/** Adds a transition with its keys, and shows it half way through. */
async function addAtCut({ row, from, to, room }: Cut, beats: number, style: string | undefined): Promise<Reply> {
  // The scene that follows keeps at least a row.
  const rows = Math.min(beats * rowsIn("beat", tempo.value), Math.ceil(room) - 1);
  const reply = await askAfterKeys({ type: "transition", from, to, style, row, rows });
  if (!reply.ok) return reply;
  notify(reply);
  selectedSlot.value = reply.slot;
  selectedClip.value = { row, cut: false };
  seekRow(row + Math.floor(rows / 2));
  void ask({ type: "unpin" });
  return reply;
}

export function AddTransition({ close }: DialogProps): VNode {
  const scenes = useCell(topics.scenes);
  const mixer = useCell(topics.modules).find(({ name }) => name === "mixer");
  const [shaders, setShaders] = useState<readonly string[]>([]);
  useEffect(() => {
    void ask({ type: "transition-files" }).then((reply) => setShaders((reply.ok && reply.files) || []));
  }, []);
  const styles = [...(mixer?.params.find(({ key }) => key === "style")?.choices ?? []), ...shaders];
  const [cuts] = useState(openCuts);
  const [from, setFrom] = useState(() => likelyCut(cuts)?.from ?? selectedSlot.value ?? 0);
  const [to, setTo] = useState(() => likelyCut(cuts)?.to ?? successorOf(from));
  const [row, setRow] = useState(() => likelyCut(cuts)?.row);
  const [beats, setBeats] = useState(LENGTHS["1 bar"]);
  const cut = cuts.find((it) => it.row === row && it.from === from && it.to === to);
  const [style, setStyle] = useState(styles[0]);
  const [submit, error] = useSubmit(close);
  const end = (label: string, value: number, choose: (slot: number) => void): VNode => (
    <div>
      <Thumbnail slot={value} />
      <select aria-label={label} value={value} onChange={({ currentTarget }) => choose(Number(currentTarget.value))}>
        {scenes.map((scene) => (
          <option key={scene.slot} value={scene.slot}>
            {scene.slot} · {sceneName(scene)}
          </option>
        ))}
      </select>
    </div>
  );
  return (
    <form
      class="dialog-body"
      onSubmit={() =>
        submit(() => (cut ? addAtCut(cut, beats, style) : addScene({ type: "transition", from, to, style })))
      }
    >
      <div class="ends">
        {end("From", from, setFrom)}
        <Icon name="transition" />
        {end("To", to, setTo)}
      </div>
      <div class="styles" role="radiogroup" aria-label="Style">
        {styles.map((name, index) => (
          <label key={name}>
            <input
              type="radio"
              name="style"
              data-first={index === 0 || undefined}
              checked={name === style}
              onChange={() => setStyle(name)}
            />
            {name.replace(/^shaders\//, "")}
          </label>
        ))}
      </div>
      {cuts.length > 0 && (
        <div class="entry">
          <span>Play it</span>
          <select
            aria-label="Cut"
            value={cut?.row ?? ""}
            onChange={({ currentTarget }) => {
              const chosen = cuts.find((it) => String(it.row) === currentTarget.value);
              setRow(chosen?.row);
              setFrom(chosen?.from ?? from);
              setTo(chosen?.to ?? to);
            }}
          >
            <option value="">nowhere yet</option>
            {cuts.map((it) => (
              <option key={it.row} value={it.row}>
                from the cut at bar {barAndBeat(it.row, tempo.value)}, row {it.row}
              </option>
            ))}
          </select>
          {cut && (
            <select
              aria-label="Length"
              value={beats}
              onChange={({ currentTarget }) => setBeats(Number(currentTarget.value))}
            >
              {Object.entries(LENGTHS).map(([name, count]) => (
                <option key={name} value={count}>
                  for {name}
                </option>
              ))}
            </select>
          )}
        </div>
      )}
      <FieldError error={error} />
      <div class="buttons">
        <span class="quiet">A new scene mixes the two, and follows them as you edit them.</span>
        <button type="submit" class="button primary">
          Add transition
        </button>
      </div>
    </form>
  );
}
