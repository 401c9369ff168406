import { printSeed } from "../rkt/demo/seed.ts";
import { DEFAULT_MODULE, loadModule, setupOf } from "../session/production.ts";
import { printSetup } from "../settings/print.ts";
import { printCommandLine } from "./command-line.ts";
import { openLive } from "./live.ts";
import type { ModuleOptions } from "./options.ts";
import { parseAudio, parseVideo } from "./output-settings.ts";

/** The status that a shell gives a command ended by Ctrl-C. */
const INTERRUPTED = 130;

/** rototiller's command line: plays one module, which may be `rkt`. With no terminal it never waits for input. */
export async function runModule(given: ModuleOptions): Promise<void> {
  // A mistake is reported before any question.
  parseVideo(given.video);
  parseAudio(given.audio);
  const onTerminal = process.stdin.isTTY && process.stdout.isTTY;
  const asks = onTerminal && !given.defaults;
  const options = asks ? await (await import("./prompts/ask-missing.ts")).askMissing(given) : given;
  if (!options) process.exit(INTERRUPTED);

  // With no module there is nothing to reproduce yet, and television should not show the same every time.
  const seed = given.seed ?? (given.module === undefined ? printSeed(Date.now() % 2 ** 32) : undefined);
  const production = await loadModule(options.module ?? DEFAULT_MODULE, { ...options, seed });
  const { video, audio } = options;
  console.log(printCommandLine({ module: printSetup(setupOf(production)), seed: production.seed, video, audio }));
  if (onTerminal && !options.go && !(await (await import("./prompts/wait-for-enter.ts")).waitForEnter())) {
    process.exit(INTERRUPTED);
  }
  await (await openLive(production, options)).run();
}
