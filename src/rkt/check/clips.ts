import type { FrameBytes } from "../../module/clip.ts";
import { TaplineError } from "../../support/errors.ts";
import { clipFileOf, clipsOnShow, type ShownClip } from "../clip-frames.ts";
import type { Demo } from "../demo/demo.ts";
import type { Sequencer } from "../sequencer.ts";
import { type Findings, lineOfScene } from "./findings.ts";

/** Decodes every frame of a clip that the demo can show, since damage may lie anywhere. */
export async function checkClips(demo: Demo, sequencer: Sequencer, findings: Findings): Promise<void> {
  // The trial frames have found a clip that cannot be opened.
  for (const [file, shown] of await clipsOnShow(sequencer, true)) {
    const fault = await faultOf(shown);
    if (fault === undefined) continue;
    for (const [slot, scene] of sequencer.scenes) {
      for (const { setup, path } of scene.tree()) {
        if (clipFileOf(setup) === file) findings.errorIn(path, lineOfScene(demo, slot), fault);
      }
    }
  }
}

async function faultOf({ clip, frames }: ShownClip): Promise<string | undefined> {
  const reader = clip.open();
  try {
    let bytes: FrameBytes | undefined;
    for (const index of frames) bytes = await reader.read(index, bytes);
    return undefined;
  } catch (error) {
    if (error instanceof TaplineError) return error.message;
    throw error;
  } finally {
    reader.close();
  }
}
