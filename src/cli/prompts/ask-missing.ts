import { cancel, intro, outro } from "@clack/prompts";
import { rktSchema } from "../../rkt/rkt-settings.ts";
import { loadCatalog } from "../../session/load-catalog.ts";
import { DEFAULT_MODULE, loadModule, setupOf } from "../../session/production.ts";
import { createCatalog } from "../../settings/catalog.ts";
import type { Catalog } from "../../settings/param-types.ts";
import { printSetup } from "../../settings/print.ts";
import { resolveSettings } from "../../settings/resolve.ts";
import type { ModuleOptions } from "../options.ts";
import { audioOutputs, videoOutputs } from "../output-settings.ts";
import { Interview } from "./interview.ts";
import { Cancelled, choose } from "./questions.ts";

/** The options, with the module, video and audio completed on the terminal. Undefined where the user left. */
export async function askMissing(options: ModuleOptions): Promise<ModuleOptions | undefined> {
  // A mistake in what was given is reported before any question.
  if (options.module !== undefined) await loadModule(options.module, options);
  const interview = new Interview();
  intro("tapline: Enter takes the default, Ctrl-C leaves");
  try {
    const modules = createCatalog([...(await loadCatalog()).all(), rktSchema]);
    const given = options.module ?? (await interview.chooseName("Module", modules, DEFAULT_MODULE));
    const production = await loadModule(given, options);
    const module = printSetup(await interview.complete(setupOf(production), production.catalog));
    const video = await askOutput(interview, "Video", options.video, videoOutputs, "a window, else a page");
    const audio = await askOutput(interview, "Audio", options.audio, audioOutputs, "the sound device, else none");
    outro("This command skips the questions:");
    return { ...options, module, video, audio };
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    cancel("Cancelled.");
    return undefined;
  }
}

async function askOutput(
  interview: Interview,
  message: string,
  given: string | undefined,
  outputs: Catalog,
  automatic: string,
): Promise<string | undefined> {
  if (interview.finished) return given;
  const settings =
    given ??
    (await choose(message, [
      { value: undefined, label: "automatic", hint: automatic },
      ...outputs.all().map(({ name, description }) => ({ value: name, label: name, hint: description })),
    ]));
  if (settings === undefined) return undefined;
  return printSetup(await interview.complete(resolveSettings(settings, outputs, `/${message.toLowerCase()}`), outputs));
}
