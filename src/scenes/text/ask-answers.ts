import { type Answers, type FollowQuestion, printQuestion } from "../../rkt/follow/questions.ts";
import type { Terminal } from "./terminal.ts";

/** Asks where each module went. Undefined if the author cancels. */
export async function askAnswers(
  terminal: Terminal,
  questions: readonly FollowQuestion[],
): Promise<Answers | undefined> {
  const answers: Record<string, string | null> = {};
  for (const question of questions) {
    const { from, choices, guess } = question;
    const usual = String(choices.findIndex(({ to }) => to === guess) + 1);
    await terminal.say([...printQuestion(question).split("\n"), "  0  none of them; its keys stay unused"]);
    while (!Object.hasOwn(answers, from)) {
      const typed = (await terminal.ask(`a number, or cancel [${usual}]: `)) || usual;
      if (typed.toLowerCase() === "cancel") return undefined;
      const answer = typed === "0" ? null : choices[Number(typed) - 1]?.to;
      if (answer !== undefined) answers[from] = answer;
    }
  }
  return answers;
}
