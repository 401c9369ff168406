import { counted } from "../../support/counted.ts";
import { InputError } from "../../support/errors.ts";
import { quoted } from "../../support/nearest.ts";

/** An edit has left it unclear which module a keyed one became. Paths are those of contexts. */
export interface FollowQuestion {
  /** The module's path before the edit. */
  readonly from: string;
  readonly settings: string;
  /** How many keys it and the modules within it have. */
  readonly keys: number;
  readonly choices: readonly { readonly to: string; readonly settings: string }[];
  /** The likeliest choice, or null if it was likely removed. */
  readonly guess: string | null;
}

/** By each module's old path, its new one, or null where it is gone and its keys are to stay unused. */
export type Answers = Readonly<Record<string, string | null>>;

/** What the running demo has followed after edits on disk, and the demo file does not say yet. */
export interface Unrecorded {
  /** `from` is the path that the keys come from, or for a ref, the target that the file names. */
  readonly moves: readonly { readonly from: string; readonly to: string }[];
  readonly questions: readonly FollowQuestion[];
}

/** Refuses an edit until the author has said where its modules went. */
export class UnclearEdit extends InputError {
  constructor(readonly questions: readonly FollowQuestion[]) {
    const remedy =
      "Nothing changed. Ask again with an answer FROM=TO for each, or FROM=none for a module that is gone.";
    super([...questions.map(printQuestion), remedy].join("\n"));
  }
}

export function printQuestion({ from, settings, keys, choices }: FollowQuestion): string {
  const lines = choices.map(({ to, settings: text }, index) => `  ${index + 1}  ${to}  ${text}`);
  return [`Which module has ${settings} at ${from}, with ${counted(keys, "key")}, become?`, ...lines].join("\n");
}

/** Reads words of the form FROM=TO or FROM=none. */
export function readAnswers(words: readonly string[]): Answers {
  const entries = words.map((word) => {
    const [, from, to] = /^(\/.*?)=(none|\/module\/.*)$/.exec(word) ?? [];
    if (!from || !to)
      throw new InputError(`${quoted(word)} is not an answer. Give FROM=TO with two paths, or FROM=none.`);
    return [from, to === "none" ? null : to] as const;
  });
  return Object.fromEntries(entries);
}
