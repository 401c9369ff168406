import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { FieldError } from "../form/draft-input.tsx";
import { Icon } from "../icon.tsx";
import { Thumbnail } from "../scene-list.tsx";
import { addScene, sceneName } from "../state/actions.ts";
import { useCell } from "../state/cell.ts";
import { topics } from "../state/demo.ts";
import { selectedSlot } from "../state/view.ts";
import { type DialogProps, useSubmit } from "./use-submit.ts";

/** The scene that follows one on the timeline, or else any other. */
function successorOf(from: number): number {
  const slots = topics.scenes.value.map(({ slot }) => slot).filter((slot) => slot !== from);
  const { spans } = topics.timeline.value;
  const next = spans.find(({ slot }, index) => spans[index - 1]?.slot === from && slots.includes(slot));
  return next?.slot ?? slots.find((slot) => slot > from) ?? slots[0] ?? from;
}

export function AddTransition({ close }: DialogProps): VNode {
  const scenes = useCell(topics.scenes);
  const mixer = useCell(topics.modules).find(({ name }) => name === "mixer");
  const styles = mixer?.params.find(({ key }) => key === "style")?.choices ?? [];
  const [from, setFrom] = useState(selectedSlot.value ?? 0);
  const [to, setTo] = useState(() => successorOf(from));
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
      onSubmit={(event) => {
        event.preventDefault();
        submit(() => addScene({ type: "transition", from, to, style }));
      }}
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
            {name}
          </label>
        ))}
      </div>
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
