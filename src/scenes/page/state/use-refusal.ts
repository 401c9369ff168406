import { useLayoutEffect, useState } from "preact/hooks";
import type { Failure, Reply } from "../../protocol.ts";
import { connection, NOT_RUNNING } from "./demo.ts";

/** The last reply that it was given, if that was a refusal. "Not running" goes away once that is no longer true. */
export function useRefusal(): [failure: Failure | undefined, note: (reply?: Reply) => void] {
  const [failure, setFailure] = useState<Failure>();
  useLayoutEffect(
    () => connection.follow(() => setFailure((old) => (old === NOT_RUNNING ? undefined : old))),
    [setFailure],
  );
  return [failure, (reply) => setFailure(reply?.ok === false ? reply : undefined)];
}
