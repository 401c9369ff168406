import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { counted } from "../../../support/counted.ts";
import { FieldError } from "../form/draft-input.tsx";
import { rowsIn } from "../keys/grid.ts";
import { numberProblem } from "../number-field.tsx";
import { refusal } from "../state/demo.ts";
import { deselect } from "../state/key-actions.ts";
import { notify } from "../state/notices.ts";
import { playheadRow, tempo } from "../state/playhead.ts";
import { askAfterKeys } from "../state/tracks.ts";
import { Entry } from "./entry.tsx";
import { type DialogProps, useSubmit } from "./use-submit.ts";

export function ChangeBars({ close }: DialogProps): VNode {
  const rowsABar = rowsIn("bar", tempo.value);
  const [bar, setBar] = useState(String(Math.floor(playheadRow.value / rowsABar) + 1));
  const [count, setCount] = useState("1");
  const [submit, error] = useSubmit(close);
  const problem = numberProblem(count, 1) ?? numberProblem(bar, 1);
  const [row, rows] = [(Number(bar) - 1) * rowsABar, Number(count) * rowsABar];
  const change = (type: "insert-rows" | "remove-rows"): void =>
    submit(async () => {
      const reply = problem ? refusal(problem, "input") : await askAfterKeys({ type, row, rows });
      if (!reply.ok) return reply;
      deselect();
      notify(reply);
      return reply;
    });
  return (
    <form class="dialog-body" onSubmit={() => change("insert-rows")}>
      <Entry label="Bars" first value={count} onInput={setCount}>
        <span class="quiet">{!problem && counted(rows, "row")}</span>
      </Entry>
      <Entry label="From bar" value={bar} onInput={setBar}>
        <span class="quiet">{!problem && `row ${row}`}</span>
      </Entry>
      <FieldError error={error} />
      <div class="buttons">
        <span class="quiet">Every later key, cut, marker and tempo change moves. Removed bars lose their keys.</span>
        <button type="button" class="button" onClick={() => change("remove-rows")}>
          Remove
        </button>
        <button type="submit" class="button primary">
          Insert
        </button>
      </div>
    </form>
  );
}
