import { printSeed } from "../rkt/demo/seed.ts";
import { printSetup } from "../settings/print.ts";
import { printCommandLine } from "./command-line.ts";
import { LiveSession } from "./live/live-session.ts";
import type { LiveOptions } from "./options.ts";
import { loadModule } from "./production.ts";

export interface ModuleOptions extends LiveOptions {
  readonly module?: string;
  readonly defaults?: boolean;
  readonly go?: boolean;
}

/** rototiller's command line: plays one module, which may be `rkt`. */
export async function runModule(options: ModuleOptions): Promise<void> {
  // With no module there is nothing to reproduce yet, and television should not show the same every time.
  const seed = options.seed ?? (options.module === undefined ? printSeed(Date.now() % 2 ** 32) : undefined);
  const production = await loadModule(options.module ?? "rtv", { ...options, seed });
  const module = printSetup(production.demo ? production.demo.setup : production.setup);
  console.log(printCommandLine({ module, seed: production.seed, video: options.video, audio: options.audio }));
  const session = await LiveSession.open(production, options);
  await session.run();
}
