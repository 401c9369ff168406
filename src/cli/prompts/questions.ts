import { autocomplete, isCancel, select, text } from "@clack/prompts";
import { SettingsError } from "../../settings/syntax.ts";

const MENU_LINES = 12;

/** The user pressed Ctrl-C or Esc. */
export class Cancelled extends Error {}

export interface Choice<Value> {
  readonly value: Value;
  readonly label: string;
  readonly hint?: string;
}

/** A menu. The first choice is under the cursor unless `initial` names another. */
export function choose<Value>(message: string, choices: readonly Choice<Value>[], initial?: Value): Promise<Value> {
  return pick(select, message, choices, initial);
}

/** A long menu, which typing narrows down by label. */
export function search<Value>(message: string, choices: readonly Choice<Value>[], initial?: Value): Promise<Value> {
  const filter = (typed: string, { label }: { label?: string }): boolean =>
    label?.includes(typed.toLowerCase()) ?? false;
  const validate = (index: unknown): string | undefined => (index === undefined ? "Nothing has that name." : undefined);
  return pick((menu) => autocomplete({ ...menu, filter, validate }), message, choices, initial);
}

/** Asks for text until `read` takes it with no SettingsError. No text means `current`. */
export async function type<Value>(message: string, current: string, read: (typed: string) => Value): Promise<Value> {
  const validate = (typed: string | undefined): string | undefined => {
    try {
      read(typed || current);
      return undefined;
    } catch (error) {
      if (error instanceof SettingsError) return error.problem;
      throw error;
    }
  };
  return read(answered<string>(await text({ message, placeholder: current, validate })) || current);
}

interface Menu {
  readonly message: string;
  readonly options: Choice<number>[];
  readonly initialValue: number;
  readonly maxItems: number;
}

async function pick<Value>(
  prompt: (menu: Menu) => Promise<number | symbol>,
  message: string,
  choices: readonly Choice<Value>[],
  initial: Value | undefined,
): Promise<Value> {
  const options = choices.map((choice, value) => ({ ...choice, value }));
  const initialValue = Math.max(
    0,
    choices.findIndex(({ value }) => value === initial),
  );
  const index = answered(await prompt({ message, options, initialValue, maxItems: MENU_LINES }));
  return (choices[index] as Choice<Value>).value;
}

function answered<Value>(answer: Value | symbol): Value {
  if (isCancel(answer)) throw new Cancelled();
  return answer as Value;
}
