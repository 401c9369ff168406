import type { Answers, FollowQuestion } from "../../protocol.ts";
import { Cell } from "./cell.ts";
import { topics } from "./demo.ts";
import { notify } from "./notices.ts";
import { askInTurn } from "./tracks.ts";
import { dialog, openDialog } from "./view.ts";

/** What the author is being asked, about modules whose keys may follow one of several others. */
export const asked = new Cell<
  { readonly questions: readonly FollowQuestion[]; answer(answers: Answers | undefined): void } | undefined
>(undefined);

// Closing the dialog in any other way is no answer.
dialog.follow(() => dialog.value === "questions" || asked.value?.answer(undefined));

/** Resolves to undefined if the author gives no answer. */
export function askAuthor(questions: readonly FollowQuestion[]): Promise<Answers | undefined> {
  asked.value?.answer(undefined);
  return new Promise((answer) => {
    asked.value = { questions, answer };
    openDialog("questions");
  });
}

/** Writes into the demo file where the modules went in an edit on the disk. */
export async function recordMoves(): Promise<void> {
  const questions = topics.demo.value.unrecorded?.questions ?? [];
  const answers = questions.length > 0 ? await askAuthor(questions) : {};
  const reply = answers && (await askInTurn({ type: "follow", answers }));
  if (reply?.ok) notify(reply);
}
