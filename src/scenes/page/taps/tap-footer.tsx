import type { VNode } from "preact";
import type { TapEntry } from "../../protocol.ts";
import { Icon, Tool } from "../icon.tsx";
import { TrackName } from "../notices.tsx";
import { useCell, useComputed } from "../state/cell.ts";
import { topics } from "../state/demo.ts";
import { forget, learn, learning, midiControls } from "../state/midi.ts";
import { notify } from "../state/notices.ts";
import { selectedTap, type Tap, tracksOf } from "../state/taps.ts";
import { askInTurn, isEditors, savedTracks } from "../state/tracks.ts";
import { selectedPipe } from "../state/view.ts";
import { EditorBadge } from "./editor-badge.tsx";

const DRIVERS = {
  override: ["override", "Held from a client until it is keyed, kept or released"],
  track: ["track", "Driven by the keys of its track"],
  signal: ["signal", "Driven by the signal in its setting"],
  setting: ["setting", "Constant, until its track has keys"],
  automation: ["auto", "Moved by the module itself, until it is set or keyed"],
} as const;

async function offer(tap: Tap): Promise<void> {
  const replies = await Promise.all(tracksOf(tap).map((track) => askInTurn({ type: "expose", track })));
  if (replies.every(({ ok }) => ok)) notify({ ok: true, message: `The Rocket editor is offered ${tap.name}.` });
}

/** The selected tap's driver and track, and what else can move it: a MIDI control, or the editor. */
export function TapFooter(): VNode | null {
  const [tap, path] = [useCell(selectedTap), useCell(selectedPipe)];
  const part = tap?.parts.find((candidate) => candidate.path === path);
  const { editor } = useCell(topics.demo);
  const hidden = useComputed([savedTracks], () => savedTracks.value.get(part?.track ?? "")?.exposed === false);
  const editors = useComputed([savedTracks], () => isEditors(part?.track ?? ""));
  if (!tap || !part) return null;
  return (
    <footer class="tap-footer" data-driver={part.driver}>
      {editors && part.driver === "track" ? (
        <EditorBadge tracks={[part.track]} />
      ) : (
        <span class="driver" title={DRIVERS[part.driver][1]}>
          {DRIVERS[part.driver][0]}
        </span>
      )}
      <TrackName name={part.track} />
      <span class="spacer" />
      {hidden && editor.state !== "off" && (
        <Tool icon="offer" label="Offer this track to the Rocket editor" onClick={() => offer(tap)} />
      )}
      <MidiLearn part={part} />
    </footer>
  );
}

function MidiLearn({ part }: { readonly part: TapEntry }): VNode {
  const control = useCell(midiControls)[part.track];
  const waiting = useCell(learning)?.path === part.path;
  if (!waiting && !control) {
    const label = "Learn a MIDI control";
    return (
      <button type="button" class="learn" aria-label={label} title={label} onClick={() => learn(part)}>
        MIDI
      </button>
    );
  }
  return (
    <button
      type="button"
      class={waiting ? "chip warm" : "chip"}
      title="Forget this control"
      onClick={() => forget(part)}
    >
      {waiting ? "Move a control…" : control}
      <Icon name="close" />
    </button>
  );
}
