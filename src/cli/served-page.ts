import { wavOf } from "../audio/wav-of.ts";
import { makePage } from "../pack/page/make-page.ts";
import type { Sequencer } from "../rkt/sequencer.ts";
import type { DemoProduction } from "../session/production.ts";
import type { WebOptions } from "../video/video-output.ts";

/** The page that `play` serves. It never leaves this machine, so its music is not worth the wait of compressing. */
export function servedPage(
  production: DemoProduction,
  { tracks }: Sequencer,
  { size, ratio }: WebOptions,
  { endPath, isSilent }: { readonly endPath: string; readonly isSilent: boolean },
): Promise<string> {
  const drawing = { size, ratio, adaptive: production.demo.settings.adaptive && !size };
  return makePage(
    { ...production, tracks },
    { drawing, endPath, encodeMusic: isSilent ? undefined : (_, music) => wavOf(music) },
  );
}
