import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { SchemaDescription } from "../../../settings/describe.ts";
import { clamp } from "../../../support/math.ts";
import { FieldError } from "../form/draft-input.tsx";
import { Icon } from "../icon.tsx";
import { addScene } from "../state/actions.ts";
import { useCell } from "../state/cell.ts";
import { topics } from "../state/demo.ts";
import { type DialogProps, useSubmit } from "./use-submit.ts";

/** Lower is better; -1 is no match. */
function rank({ name, description, flag }: SchemaDescription, word: string): number {
  const tests = [
    name === word,
    name.startsWith(word) && !flag,
    name.includes(word),
    description.toLowerCase().includes(word),
  ];
  return tests.indexOf(true);
}

export function AddScene({ close }: DialogProps): VNode {
  const [query, setQuery] = useState("");
  const [index, setIndex] = useState(0);
  const [submit, error] = useSubmit(close);
  const list = useRef<HTMLUListElement>(null);
  const word = query.trim().toLowerCase();
  const matches = useCell(topics.modules)
    .filter((module) => rank(module, word) >= 0)
    .sort((a, b) => rank(a, word) - rank(b, word));
  const isSettings = /[(,=]/.test(query) || matches.length === 0;
  const add = (settings: string): void => submit(() => addScene({ type: "add", settings }));
  useEffect(() => {
    list.current?.children[index]?.scrollIntoView({ block: "nearest" });
  }, [index]);
  return (
    <div class="dialog-body">
      <input
        class="search"
        data-first
        aria-label="Module or settings"
        placeholder="Find a module, or type settings such as moire(rings=40)"
        spellcheck={false}
        value={query}
        onInput={({ currentTarget }) => {
          setQuery(currentTarget.value);
          setIndex(0);
        }}
        onKeyDown={(event) => {
          const step = event.key === "ArrowDown" ? 1 : event.key === "ArrowUp" ? -1 : 0;
          if (step === 0 && event.key !== "Enter") return;
          event.preventDefault();
          if (step === 0) add(isSettings ? query : (matches[index]?.name ?? query));
          else setIndex(clamp(index + step, 0, matches.length - 1));
        }}
      />
      <FieldError error={error} />
      <ul class="module-list scroll" ref={list}>
        {isSettings ? (
          <li class="empty">Press Enter to add these settings.</li>
        ) : (
          matches.map(({ name, description, overlay, simulation }, at) => (
            <li key={name}>
              <button type="button" tabIndex={-1} data-active={at === index} onClick={() => add(name)}>
                <b>{name}</b>
                <span class="quiet">{description}</span>
                {overlay && <span class="tag">overlay</span>}
                {simulation && <span class="tag">simulation</span>}
              </button>
            </li>
          ))
        )}
      </ul>
      <div class="buttons">
        <span class="quiet">The new scene is pinned, so that you can see it.</span>
        <button type="button" class="button" onClick={() => submit(() => addScene({ type: "randomize" }))}>
          <Icon name="dice" /> Random scene
        </button>
      </div>
    </div>
  );
}
