import type { Command } from "commander";

/** The end of a command's help. Each line is what follows `tapline`. */
export function examples(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? "s" : ""}:\n${lines.map((line) => `  tapline ${line}`).join("\n")}`;
}

/** Gives the function that declares a command's subcommands. Each of their `uses` starts with the subcommand's name. */
export function subcommandsOf(parent: Command): (usage: string, description: string, ...uses: string[]) => Command {
  const prefix = parent.parent ? `${parent.name()} ` : "";
  return (usage, description, ...uses) => {
    const help = examples(...(uses.length > 0 ? uses : [usage]).map((use) => prefix + use));
    return parent.command(usage).description(description).addHelpText("after", help);
  };
}

/** An action that imports its function only when it runs. That gets the command's arguments, and then its options. */
export function lazily<Name extends string>(
  load: () => Promise<Record<NoInfer<Name>, (...values: never[]) => Promise<void>>>,
  name: Name,
): (...values: unknown[]) => Promise<void> {
  return async (...values) => (await load())[name](...(values as never[]));
}
