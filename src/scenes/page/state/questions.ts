import type { Answers, Command, FollowQuestion, Reply } from "../../protocol.ts";
import { Cell } from "./cell.ts";
import { refusal, topics } from "./demo.ts";
import { notify } from "./notices.ts";
import { askAfterKeys, askInTurn } from "./tracks.ts";
import { dialog, openDialog } from "./view.ts";

/** What the author is being asked, about modules whose keys may follow one of several others. */
export const asked = new Cell<
  { readonly questions: readonly FollowQuestion[]; answer(answers: Answers | undefined): void } | undefined
>(undefined);

// Closing the dialog in any other way is no answer.
dialog.follow(() => dialog.value === "questions" || asked.value?.answer(undefined));

/** Resolves to undefined if the author gives no answer. */
function askAuthor(questions: readonly FollowQuestion[]): Promise<Answers | undefined> {
  asked.value?.answer(undefined);
  return new Promise((answer) => {
    asked.value = { questions, answer };
    openDialog("questions");
  });
}

/** Sends a scene's new settings. Where tapline asks which module is which, it asks the author and sends them again. */
export async function askAnswering(edit: Extract<Command, { type: "set" }>): Promise<Reply> {
  const reply = await askAfterKeys(edit);
  if (reply.ok || !reply.questions) return reply;
  const answers = await askAuthor(reply.questions);
  if (!answers) return refusal("Nothing was changed, since it is unclear where some keys go.", "input");
  return askAnswering({ ...edit, answers: { ...edit.answers, ...answers } });
}

/** Writes into the demo file where the modules went in an edit on the disk. */
export async function recordMoves(): Promise<void> {
  const questions = topics.demo.value.unrecorded?.questions ?? [];
  const answers = questions.length > 0 ? await askAuthor(questions) : {};
  const reply = answers && (await askInTurn({ type: "follow", answers }));
  if (reply?.ok) notify(reply);
}
