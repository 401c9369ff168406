import type { ComponentChildren, VNode } from "preact";

interface EntryProps {
  readonly label: string;
  readonly value: string;
  /** Whether it has the focus when its dialog opens. */
  readonly first?: boolean;
  readonly wide?: boolean;
  /** The id of a list of suggestions. */
  readonly list?: string;
  readonly placeholder?: string;
  /** What follows the field, such as its unit. */
  readonly children?: ComponentChildren;
  onInput(text: string): void;
}

/** A labelled line of a dialog's form. */
export function Entry({ label, first, wide, list = "", children, onInput, ...rest }: EntryProps): VNode {
  return (
    <div class="entry">
      <span>{label}</span>
      <input
        {...rest}
        list={list}
        class={wide ? "wide" : "number"}
        aria-label={label}
        data-first={first}
        autocomplete="off"
        spellcheck={false}
        onFocus={({ currentTarget }) => currentTarget.select()}
        onInput={({ currentTarget }) => onInput(currentTarget.value)}
      />
      {children}
    </div>
  );
}
