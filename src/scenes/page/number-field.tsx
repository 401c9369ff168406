import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { parseValue } from "../../../rocket/key-value.ts";
import { MAX_ROW } from "../../../rocket/limits.ts";

interface NumberFieldProps {
  readonly label: string;
  /** What it shows while nothing is being typed. */
  readonly text: string;
  readonly id?: string;
  readonly class?: string;
  readonly placeholder?: string;
  /** Takes only whole numbers from this one on. */
  readonly wholeFrom?: number;
  readonly focused?: boolean;
  onEnter(value: number): unknown;
  /** After Enter or Esc, to give the focus back. */
  onDone?(): void;
  onLeave?(): void;
}

/** Why a text is not such a number, or undefined if it is one. */
export function numberProblem(text: string, wholeFrom?: number): string | undefined {
  const value = parseValue(text) ?? Number.NaN;
  if (wholeFrom === undefined) return Number.isFinite(Math.fround(value)) ? undefined : "Type a number, such as 0.5.";
  if (Number.isInteger(value) && value >= wholeFrom && value <= MAX_ROW) return undefined;
  return `Type a whole number from ${wholeFrom} to ${MAX_ROW}.`;
}

/** A number that follows the demo until it is typed in. Enter or leaving applies it, and Esc takes it back. */
export function NumberField(props: NumberFieldProps): VNode {
  const { label, text, wholeFrom, focused, onEnter, onDone, onLeave, ...rest } = props;
  const [typed, setTyped] = useState<string>();
  const input = useRef<HTMLInputElement>(null);
  const dirty = useRef(false);
  const problem = dirty.current ? numberProblem(typed ?? "", wholeFrom) : undefined;
  useLayoutEffect(() => void (focused && input.current?.focus()), []);
  return (
    <input
      {...rest}
      ref={input}
      class={`number ${rest.class ?? ""}`}
      aria-label={label}
      aria-invalid={problem !== undefined}
      data-dirty={dirty.current}
      inputMode="decimal"
      autocomplete="off"
      value={typed ?? text}
      onFocus={({ currentTarget }) => {
        setTyped(currentTarget.value);
        currentTarget.select();
      }}
      onInput={({ currentTarget }) => {
        dirty.current = true;
        currentTarget.setCustomValidity("");
        setTyped(currentTarget.value);
      }}
      onBlur={({ currentTarget }) => {
        const { value } = currentTarget;
        // Another window has come to the front. The author is not done.
        if (!document.hasFocus()) return;
        if (dirty.current && !numberProblem(value, wholeFrom)) onEnter(parseValue(value) as number);
        dirty.current = false;
        currentTarget.setCustomValidity("");
        setTyped(undefined);
        onLeave?.();
      }}
      onKeyDown={(event) => {
        const { key, currentTarget } = event;
        if (key !== "Enter" && key !== "Escape") return;
        event.preventDefault();
        currentTarget.setCustomValidity((key === "Enter" && numberProblem(currentTarget.value, wholeFrom)) || "");
        if (!currentTarget.reportValidity()) return;
        dirty.current = false;
        if (key === "Enter") onEnter(parseValue(currentTarget.value) as number);
        currentTarget.blur();
        onDone?.();
      }}
    />
  );
}
