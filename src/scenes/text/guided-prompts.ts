import { wrapText } from "../../render/drawing/text/wrap-text.ts";
import type { Catalog, Param } from "../../settings/param-types.ts";
import { printRange, printSetting, printSetup, printText } from "../../settings/print.ts";
import { resolveSettings } from "../../settings/resolve.ts";
import { isActive, type Setup } from "../../settings/setup.ts";
import { type Entry, text } from "../../settings/syntax.ts";
import { InputError } from "../../support/errors.ts";
import type { Terminal } from "./terminal.ts";

const CANCEL = "cancel";
const RESET = "-";

/** Asks for a module and each setting that has an effect, checking every answer. Undefined if the user cancels. */
export async function askForScene(
  terminal: Terminal,
  { catalog }: { readonly catalog: Catalog },
  current?: Setup,
): Promise<string | undefined> {
  const resolve = (source: Parameters<typeof resolveSettings>[0]): Setup =>
    resolveSettings(source, catalog, "/scenes", { index: 0 });
  const ask = async (prompt: string, accept: (answer: string) => Setup): Promise<Setup | undefined> => {
    for (;;) {
      const answer = await terminal.ask(prompt);
      if (answer === CANCEL) return undefined;
      try {
        return accept(answer);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        await terminal.say([`Error: ${error.message.replace(/^\/scenes\/[^/:]+(?:\/|: )/, "")}`]);
      }
    }
  };
  const changed = (setup: Setup, key: string, answer: string): Setup => {
    if (answer === "") return setup;
    const entries: Entry[] = answer === RESET ? [] : [{ key, value: text(answer) }];
    if (key !== "label" && setup.label !== undefined) entries.push({ key: "label", value: text(setup.label) });
    for (const [other, param] of Object.entries(setup.params)) {
      if (other === key || !setup.given.has(other)) continue;
      const setting = setup.settings[other];
      entries.push({ key: other, value: text(typeof setting === "string" ? setting : printSetting(param, setting)) });
    }
    return resolve({ kind: "call", name: setup.schema.name, entries });
  };

  await terminal.say([`Enter keeps the value in brackets, "${RESET}" restores the default and "${CANCEL}" gives up.`]);
  const names = catalog.all().map(({ name }) => name);
  if (!current) await terminal.say(wrapText(names.join(" "), 77));
  let setup = current ?? (await ask("module [compose]: ", (answer) => resolve(answer || "compose")));
  for (const [key, param] of Object.entries(setup?.params ?? {})) {
    const before = setup;
    if (!before || !isActive(param, before)) continue;
    await terminal.say([`${param.description}${hint(param)}`]);
    setup = await ask(`${key} [${printSetting(param, before.settings[key])}]: `, (answer) =>
      changed(before, key, answer),
    );
  }
  const unlabelled = setup;
  if (!unlabelled) return undefined;
  await terminal.say(["A name for its tracks and for refs, in place of its number"]);
  const shown = unlabelled.label === undefined ? "" : printText(unlabelled.label);
  setup = await ask(`label [${shown}]: `, (answer) => changed(unlabelled, "label", answer));
  return setup && printSetup(setup);
}

function hint(param: Param): string {
  if (param.kind === "choice") return ` (${param.choices.join(", ")})`;
  if (param.kind === "bool") return " (on, off)";
  if (param.presets) return ` (such as ${param.presets.join(", ")})`;
  return param.kind === "float" || param.kind === "rate" ? ` (usually ${printRange(param.range)})` : "";
}
