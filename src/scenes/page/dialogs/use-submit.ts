import { useRef, useState } from "preact/hooks";
import type { Reply } from "../../protocol.ts";

export interface DialogProps {
  close(): void;
}

/** Sends a dialog's request, once at a time. It closes on success, and otherwise gives the error to show. */
export function useSubmit(
  close: () => void,
): [submit: (send: () => Promise<Reply>) => void, error: string | undefined] {
  const [error, setError] = useState<string>();
  const busy = useRef(false);
  const submit = async (send: () => Promise<Reply>): Promise<void> => {
    if (busy.current) return;
    busy.current = true;
    const reply = await send();
    busy.current = false;
    if (reply.ok) close();
    else setError(reply.error);
  };
  return [submit, error];
}
