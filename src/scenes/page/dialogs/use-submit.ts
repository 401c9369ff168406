import { useRef } from "preact/hooks";
import type { Reply } from "../../protocol.ts";
import { useRefusal } from "../state/use-refusal.ts";

export interface DialogProps {
  close(): void;
}

/** Sends a dialog's request, once at a time. It closes on success, and otherwise gives the error to show. */
export function useSubmit(
  close: () => void,
): [submit: (send: () => Promise<Reply>) => void, error: string | undefined] {
  const [failure, noteReply] = useRefusal();
  const busy = useRef(false);
  const submit = async (send: () => Promise<Reply>): Promise<void> => {
    if (busy.current) return;
    busy.current = true;
    const reply = await send();
    busy.current = false;
    noteReply(reply);
    if (reply.ok) close();
  };
  return [submit, failure?.error];
}
