import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { counted } from "../../../support/counted.ts";
import type { Answers } from "../../protocol.ts";
import { shortPath } from "../format.ts";
import { useCell } from "../state/cell.ts";
import { asked } from "../state/questions.ts";
import type { DialogProps } from "./use-submit.ts";

/** Asks which module each keyed one has become, where an edit leaves that unclear. */
export function FollowQuestions({ close }: DialogProps): VNode {
  const { questions = [], answer } = useCell(asked) ?? {};
  const [answers, setAnswers] = useState<Answers>(Object.fromEntries(questions.map((it) => [it.from, it.guess])));
  // A module takes the keys of only one other.
  const choose = (from: string, to: string | null): void => {
    const others = Object.entries(answers).map(([other, its]) => [other, its === to ? null : its]);
    setAnswers({ ...Object.fromEntries(others), [from]: to });
  };
  return (
    <form
      class="dialog-body"
      onSubmit={() => {
        answer?.(answers);
        close();
      }}
    >
      {questions.map(({ from, settings, keys, choices }, index) => (
        <fieldset key={from} class="choices">
          <legend>
            <samp>{settings}</samp> at <samp>{shortPath(from)}</samp> has {counted(keys, "key")}. Which is it now?
          </legend>
          {[...choices, undefined].map((choice) => (
            <label key={choice?.to ?? ""}>
              <input
                type="radio"
                name={from}
                checked={answers[from] === (choice?.to ?? null)}
                data-first={(index === 0 && answers[from] === (choice?.to ?? null)) || undefined}
                onChange={() => choose(from, choice?.to ?? null)}
              />
              {choice ? <samp>{choice.settings}</samp> : <span>None of these</span>}
              <span class="quiet">{choice ? shortPath(choice.to) : "Its keys are kept, and drive nothing"}</span>
            </label>
          ))}
        </fieldset>
      ))}
      <div class="buttons">
        <button type="button" class="button" onClick={close}>
          Cancel
        </button>
        <button type="submit" class="button primary">
          Move the keys
        </button>
      </div>
    </form>
  );
}
