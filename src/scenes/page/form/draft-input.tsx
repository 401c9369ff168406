import type { VNode } from "preact";
import { useId } from "preact/hooks";
import type { Draft } from "./use-draft.ts";

interface DraftInputProps {
  readonly draft: Draft;
  readonly label: string;
  readonly class?: string;
  readonly placeholder?: string;
  readonly suggestions?: readonly string[];
}

/** Enter or leaving applies it, and Esc takes it back. After a refusal only Enter tries again. */
export function DraftInput({ draft, label, suggestions, ...rest }: DraftInputProps): VNode {
  const list = useId();
  return (
    <>
      <input
        {...rest}
        list={list}
        aria-label={label}
        aria-invalid={draft.error !== undefined}
        data-dirty={draft.dirty}
        autocomplete="off"
        spellcheck={false}
        value={draft.text}
        onInput={({ currentTarget }) => draft.type(currentTarget.value)}
        onBlur={() => draft.error === undefined && document.hasFocus() && draft.commit()}
        onKeyDown={(event) => {
          if (event.key === "Enter" && !event.isComposing) void draft.commit();
          if (event.key === "Escape" && draft.dirty) draft.cancel();
          else if (event.key === "Escape") event.currentTarget.blur();
        }}
      />
      <datalist id={list}>
        {suggestions?.map((value) => (
          <option key={value} value={value} />
        ))}
      </datalist>
    </>
  );
}

/** Shown at the field that it is about, so the path to that is left out, unless it is wanted `whole`. */
export function FieldError({ error, whole }: { readonly error?: string; readonly whole?: boolean }): VNode | null {
  return error === undefined ? null : (
    <p class="error" role="alert">
      {whole ? error : error.replace(/^\/scenes\/\S*: /, "")}
    </p>
  );
}
