import { createContext } from "preact";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Reply } from "../../protocol.ts";
import { refusal } from "../state/demo.ts";
import { notify } from "../state/notices.ts";
import { useRefusal } from "../state/use-refusal.ts";
import type { Address, Change } from "./edit-scene.ts";

export interface FormSession {
  edit(address: Address, change: Change, insist?: boolean): Promise<Reply>;
  /** Keeps the form as it is, whatever arrives, until the function that it gives is called. */
  hold(): () => void;
}

export const Form = createContext<FormSession>({
  edit: async () => refusal("No scene is selected."),
  hold: () => () => {},
});

export interface Draft {
  /** What is being typed, or else the current value. */
  readonly text: string;
  readonly dirty: boolean;
  readonly error: string | undefined;
  type(text: string): void;
  /** Applies `text`, or what is being typed. */
  commit(text?: string): Promise<void>;
  cancel(): void;
}

/** A field's unsent text. It stays, with its error, until it has been accepted or cancelled. */
export function useDraft(current: string, address: Address, change: (text: string) => Change): Draft {
  const form = useContext(Form);
  const [typed, setTyped] = useState<string>();
  const [failure, setFailure] = useRefusal();
  const own = useRef<{ typed?: string; sending?: string; release?: () => void; gone?: boolean }>({}).current;
  const cancel = (): void => {
    own.release?.();
    own.typed = own.release = undefined;
    setTyped(undefined);
    setFailure(undefined);
  };
  const type = (text: string): void => {
    own.release ??= form.hold();
    own.typed = text;
    setTyped(text);
  };
  const commit = async (text = own.typed): Promise<void> => {
    // A question about this edit takes the focus, and leaving the field would send it again.
    if (text === undefined || text === own.sending) return;
    if (text === current && failure?.kind !== "conflict") return cancel();
    type(text);
    own.sending = text;
    const reply = await form.edit(address, change(text), failure?.kind === "conflict");
    own.sending = undefined;
    if (!reply.ok && own.gone) notify(reply);
    else if (!reply.ok) setFailure(reply);
    else if (own.typed === text) cancel();
    else setFailure(undefined);
  };
  useLayoutEffect(
    () => () => {
      own.gone = true;
      own.release?.();
    },
    [own],
  );
  return { text: typed ?? current, dirty: typed !== undefined, error: failure?.error, type, commit, cancel };
}
