import type { Report } from "../../support/errors.ts";
import type { Demo } from "../demo/demo.ts";
import type { Sequencer } from "../sequencer.ts";
import { findOtherKeys, listed } from "./other-keys.ts";
import { trackUse } from "./spawned.ts";

/** Names the keys that will not be played, for a command that does not check the whole demo. */
export async function reportKeysLeftOut(demo: Demo, sequencer: Sequencer, report: Report): Promise<void> {
  for (const message of await findOtherKeys(demo, sequencer.tracks)) report(`warning: ${message}`);
  const isUsed = trackUse(sequencer);
  const strays = [...sequencer.tracks].filter(({ name, size }) => size > 0 && !isUsed(name)).map(({ name }) => name);
  if (strays.length === 0) return;
  report(
    `warning: the keys of ${listed(strays)} match no tap, and are left out. If a module moved, "tapline check" says where.`,
  );
}
