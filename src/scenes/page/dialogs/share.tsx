import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Reply } from "../../protocol.ts";
import { FieldError } from "../form/draft-input.tsx";
import { useCell } from "../state/cell.ts";
import { ask, topics } from "../state/demo.ts";
import { copy, notify } from "../state/notices.ts";
import { type DialogProps, useSubmit } from "./use-submit.ts";

/** The command line, and for a demo with no file, a way to save one. */
export function Share({ close }: DialogProps): VNode {
  const { file } = useCell(topics.demo);
  const [reply, setReply] = useState<Reply>();
  const [name, setName] = useState("demo.yaml");
  const [submit, error] = useSubmit(close);
  useEffect(() => {
    void ask({ type: "command-line" }).then(setReply);
  }, []);
  const commandLine = (reply?.ok && reply.commandLine) || "";
  const save = async (): Promise<Reply> => {
    const saved = await ask({ type: "save", name });
    if (saved.ok) notify(saved);
    return saved;
  };
  return (
    <div class="dialog-body">
      <pre class="command-line scroll">{commandLine}</pre>
      <FieldError error={reply?.ok === false ? reply.error : undefined} />
      <div class="buttons">
        <span class="quiet">{file ? `Every edit is saved in ${file}` : "This plays the scenes as they are now."}</span>
        <button type="button" class="button" data-first onClick={() => copy(commandLine).then(close)}>
          Copy
        </button>
      </div>
      {!file && (
        <form class="buttons" onSubmit={() => submit(save)}>
          <span class="quiet">Keep these scenes, and every later edit, in</span>
          <input aria-label="File name" value={name} onInput={({ currentTarget }) => setName(currentTarget.value)} />
          <button type="submit" class="button primary">
            Save
          </button>
        </form>
      )}
      <FieldError error={error} />
    </div>
  );
}
