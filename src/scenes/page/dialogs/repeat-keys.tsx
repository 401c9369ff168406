import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { counted } from "../../../support/counted.ts";
import { FieldError } from "../form/draft-input.tsx";
import { clipAt } from "../keys/clips.ts";
import { barAndBeat } from "../keys/grid.ts";
import { extentOf, sizeOf } from "../keys/selection.ts";
import { numberProblem } from "../number-field.tsx";
import { clips } from "../state/clip-actions.ts";
import { selection } from "../state/key-actions.ts";
import { periodOfSelection, repeatSelected } from "../state/key-clipboard.ts";
import { tempo } from "../state/playhead.ts";
import { loop } from "../state/range-actions.ts";
import { Entry } from "./entry.tsx";
import type { DialogProps } from "./use-submit.ts";

/** More than this is a slip of the hand, and would stall the page. */
const MOST_NEW_KEYS = 100_000;

/** The end of the loop or of the clip, where that leaves room for a copy, or else of four copies. */
function likelyEnd(first: number, period: number): number {
  const ends = [loop.value?.to, clipAt(clips.value, first)?.to];
  return ends.find((row) => Number.isInteger(row) && Number(row) > first + period) ?? first + 5 * period;
}

export function RepeatKeys({ close }: DialogProps): VNode {
  const first = extentOf(selection.value)?.from ?? 0;
  const [every, setEvery] = useState(String(periodOfSelection()));
  const [until, setUntil] = useState(String(likelyEnd(first, periodOfSelection())));
  const [error, setError] = useState<string>();
  const unreadable = numberProblem(every, 1) ?? numberProblem(until, 0);
  const copies = Math.floor((Number(until) - first) / Number(every));
  const problemOfCopies = (): string | undefined => {
    if (copies < 1) return `The first copy starts at row ${first + Number(every)}. Give a row from there on.`;
    if (copies * sizeOf(selection.value) <= MOST_NEW_KEYS) return undefined;
    return `That is more than ${MOST_NEW_KEYS} keys at once. Give an earlier row.`;
  };
  return (
    <form
      class="dialog-body"
      onSubmit={() => {
        const problem = unreadable ?? problemOfCopies();
        if (problem) return setError(problem);
        repeatSelected(Number(every), Number(until));
        close();
      }}
    >
      <Entry label="Up to row" first value={until} onInput={setUntil}>
        <span class="quiet">{!unreadable && `bar ${barAndBeat(Number(until), tempo.value)}`}</span>
      </Entry>
      <Entry label="Every" value={every} onInput={setEvery}>
        <span class="quiet">
          rows{!unreadable && `, which is ${counted(Number((Number(every) / tempo.value.rpb).toFixed(2)), "beat")}`}
        </span>
      </Entry>
      <FieldError error={error} />
      <div class="buttons">
        <span class="quiet">The copies replace the keys that are in their way.</span>
        <button type="submit" class="button primary">
          Repeat
        </button>
      </div>
    </form>
  );
}
