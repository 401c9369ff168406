import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { Icon, Tool } from "../icon.tsx";
import { rowsIn, snapped } from "../keys/grid.ts";
import { TapTempo } from "../keys/tap-tempo.ts";
import { useCell } from "../state/cell.ts";
import { playheadRow, playing, tempo, togglePlay } from "../state/playhead.ts";
import { Entry } from "./entry.tsx";

/** A tempo and its first row, as they are typed. */
export interface TypedTempo {
  readonly row: string;
  readonly bpm: string;
}

interface TempoEntriesProps {
  /** The first is that of row 0. */
  readonly sections: readonly TypedTempo[];
  readonly detecting: boolean;
  onChange(sections: readonly TypedTempo[]): void;
  onDetect(): void;
}

/** The tempo and its changes. Tapping sets the tempo that holds at the playhead. */
export function TempoEntries({ sections, detecting, onChange, onDetect }: TempoEntriesProps): VNode {
  const tapper = useRef(new TapTempo()).current;
  const [taps, setTaps] = useState(0);
  const tapped = useRef(0);
  const plays = useCell(playing);
  const change = (index: number, update: Partial<TypedTempo>): void =>
    onChange(sections.map((section, at) => (at === index ? { ...section, ...update } : section)));
  const tap = ({ timeStamp }: Event): void => {
    const bpm = tapper.tap(timeStamp);
    if (tapper.count === 1) tapped.current = sections.findLastIndex(({ row }) => Number(row) <= playheadRow.value);
    setTaps(tapper.count);
    if (bpm) change(tapped.current, { bpm: String(bpm) });
  };
  const add = (): void => {
    const bar = rowsIn("bar", tempo.value);
    const here = snapped(playheadRow.value, bar);
    const last = sections.at(-1);
    const taken = sections.some(({ row }) => Number(row) === here);
    onChange([...sections, { row: String(taken ? Number(last?.row) + 4 * bar : here), bpm: last?.bpm ?? "" }]);
  };
  return (
    <>
      <Entry label="Tempo" value={sections[0]?.bpm ?? ""} onInput={(bpm) => change(0, { bpm })}>
        <span class="quiet">bpm</span>
        <span class="spacer" />
        <Tool icon={plays ? "pause" : "play"} label={plays ? "Stop listening" : "Listen"} onClick={togglePlay} />
        <button
          type="button"
          class="button tap-tempo"
          title="Click, or press Space, on every beat"
          // A press is on the beat. The click that follows it is late by however long the button was held.
          onPointerDown={tap}
          onKeyDown={(event) => (event.key === " " || event.key === "Enter") && !event.repeat && tap(event)}
        >
          Tap{taps > 0 && <span class="quiet">{taps}</span>}
        </button>
        <button type="button" class="button" aria-disabled={detecting} onClick={() => detecting || onDetect()}>
          {detecting ? "Listening…" : "Detect"}
        </button>
      </Entry>
      {sections.slice(1).map(({ row, bpm }, before) => (
        <Entry
          key={before}
          label={`Tempo ${before + 2}`}
          value={bpm}
          onInput={(text) => change(before + 1, { bpm: text })}
        >
          <span class="quiet">bpm from row</span>
          <input
            class="number"
            aria-label={`First row of tempo ${before + 2}`}
            value={row}
            onInput={({ currentTarget }) => change(before + 1, { row: currentTarget.value })}
          />
          <Tool
            icon="close"
            label={`Remove tempo ${before + 2}`}
            onClick={() => onChange(sections.toSpliced(before + 1, 1))}
          />
        </Entry>
      ))}
      <div class="entry">
        <span />
        <button type="button" class="chip" onClick={add}>
          <Icon name="plus" />
          Tempo change
        </button>
      </div>
    </>
  );
}
