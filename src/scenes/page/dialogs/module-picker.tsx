import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { SchemaDescription } from "../../../settings/describe.ts";
import { clamp } from "../../../support/math.ts";
import { FieldError } from "../form/draft-input.tsx";

const COLUMNS = 4;
const STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -COLUMNS, ArrowDown: COLUMNS };

interface ModulePickerProps {
  readonly modules: readonly SchemaDescription[];
  /** Whether whole settings may be typed, in place of a name. */
  readonly takesSettings: boolean;
  readonly error: string | undefined;
  /** Gets a module's name, or the settings that were typed. */
  onPick(settings: string): void;
  /** Stands below the list. */
  readonly children: ComponentChildren;
}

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

/** Modules with their pictures, found by a word of the name or the description. */
export function ModulePicker({ modules, takesSettings, error, onPick, children }: ModulePickerProps): VNode {
  const [query, setQuery] = useState("");
  const [index, setIndex] = useState(0);
  const list = useRef<HTMLUListElement>(null);
  const word = query.trim().toLowerCase();
  const matches = modules.filter((module) => rank(module, word) >= 0).sort((a, b) => rank(a, word) - rank(b, word));
  const isSettings = takesSettings && (/[(,=]/.test(query) || matches.length === 0);
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = isSettings ? undefined : STEPS[event.key];
    const picked = isSettings ? query : matches[index]?.name;
    if (step !== undefined) setIndex(clamp(index + step, 0, matches.length - 1));
    else if (event.key === "Enter" && picked !== undefined) onPick(picked);
    else return;
    event.preventDefault();
  };
  useEffect(() => {
    list.current?.children[index]?.scrollIntoView({ block: "nearest" });
  }, [index]);
  return (
    <div class="dialog-body">
      <input
        class="search"
        data-first
        aria-label="Module or settings"
        placeholder={takesSettings ? "Find a module, or type settings such as moire(rings=40)" : "Find a module"}
        spellcheck={false}
        value={query}
        onInput={({ currentTarget }) => {
          setQuery(currentTarget.value);
          setIndex(0);
        }}
        onKeyDown={onKeyDown}
      />
      <FieldError error={error} />
      <ul class="module-list scroll" ref={list} style={{ "--columns": COLUMNS }}>
        {isSettings || matches.length === 0 ? (
          <li class="empty">{isSettings ? "Press Enter to add these settings." : "No module matches."}</li>
        ) : (
          matches.map(({ name, description, overlay, simulation }, at) => (
            <li key={name}>
              <button
                type="button"
                tabIndex={-1}
                title={description}
                data-active={at === index}
                onClick={() => onPick(name)}
              >
                <span class="picture" style={{ backgroundImage: `url(/module-picture?name=${name})` }}>
                  {overlay && <span class="tag">overlay</span>}
                  {simulation && <span class="tag">simulation</span>}
                </span>
                <b>{name}</b>
                <span class="quiet">{description}</span>
              </button>
            </li>
          ))
        )}
      </ul>
      <div class="buttons">{children}</div>
    </div>
  );
}
