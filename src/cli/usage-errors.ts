import { existsSync } from "node:fs";
import type { Command } from "commander";
import { InputError } from "../support/errors.ts";
import { quoted, suggestion } from "../support/nearest.ts";

/** Makes each complaint about a command line one line, which ends with where to find the right form. */
export function explainUsageErrors(command: Command, words = command.name()): void {
  command.configureOutput({
    outputError(text, write): void {
      const problem = text
        .trim()
        .replace(/^error: /, "")
        .replace(/\.?\n\((.*)\)$/, ". $1")
        .replace(/[^.?]$/, "$&.");
      write(`${problem} See "${words} --help".\n`);
    },
  });
  for (const child of command.commands) explainUsageErrors(child, `${words} ${child.name()}`);
}

/** The error for a first word that is no command: a typo, or a demo or module given by itself. */
export async function unknownCommand(word: string, commands: readonly string[]): Promise<InputError> {
  const fail = (remedy: string): InputError => new InputError(`unknown command ${quoted(word)}. ${remedy}`);
  if (existsSync(word)) return fail('To run a demo, put "play" or "edit" before it.');
  const catalog = await (await import("../session/load-catalog.ts")).loadCatalog(undefined);
  if (catalog.find(word.replace(/[(,].*/s, ""))) return fail('To run a module, put "--module" before it.');
  return fail(suggestion(word, commands));
}
