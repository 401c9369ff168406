import { autocomplete, isCancel, type Option, select, text } from "@clack/prompts";
import { problemOf } from "../../settings/syntax.ts";

const MENU_LINES = 12;

/** The user pressed Ctrl-C or Esc. */
export class Cancelled extends Error {}

export interface Choice<Value> {
  readonly value: Value;
  readonly label: string;
  readonly hint?: string;
}

/** A menu. The first choice is under the cursor unless `initial` names another. */
export async function choose<Value>(message: string, choices: Choice<Value>[], initialValue?: Value): Promise<Value> {
  return answered<Value>(
    await select({ message, options: choices as Option<Value>[], initialValue, maxItems: MENU_LINES }),
  );
}

/** A long menu, which typing narrows down by label. */
export async function search(message: string, options: Choice<string>[], initial?: string): Promise<string> {
  const filter = (typed: string, { label }: { label?: string }): boolean =>
    label?.includes(typed.toLowerCase()) ?? false;
  const validate = (name: unknown): string | undefined => (name === undefined ? "Nothing has that name." : undefined);
  const initialValue = options.find(({ value }) => value === initial)?.value;
  return answered<string>(
    await autocomplete({ message, options, initialValue, maxItems: MENU_LINES, filter, validate }),
  );
}

/** Asks for text until `read` takes it with no SettingsError. No text means `current`. */
export async function type<Value>(message: string, current: string, read: (typed: string) => Value): Promise<Value> {
  const validate = (typed: string | undefined): string | undefined => problemOf(() => read(typed || current));
  return read(answered<string>(await text({ message, placeholder: current, validate })) || current);
}

function answered<Value>(answer: Value | symbol): Value {
  if (isCancel(answer)) throw new Cancelled();
  return answer as Value;
}
