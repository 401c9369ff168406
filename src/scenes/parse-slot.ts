import { InputError } from "../support/errors.ts";
import { quoted } from "../support/nearest.ts";

export function parseSlot(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InputError(
    `${text === "" ? "A scene's number is missing" : `${quoted(text)} is not a scene's number`}. Give one, such as 0.`,
  );
}
