import { Rig } from "./rig.ts";

/** What is held while the first channel is on. */
export interface Holdings {
  readonly heap: number;
  readonly contexts: number;
  readonly pipes: number;
}

/**
 * Draws `count` random channels at a tiny size, and throws where one fails. The draw list keeps the surfaces of its
 * largest frame, so a leak is looked for in a second visit to some of them: `before` and `after` are around that.
 */
export async function soakRtv(channels: string, count: number): Promise<{ before: Holdings; after: Holdings }> {
  const rig = await Rig.of(`rtv(channels=${channels}, duration=1, context_duration=0)`);
  const { stream, renderer } = rig.stage;
  const holdings = async (): Promise<Holdings> => {
    await rig.draw(0.05, 32, 18);
    return { heap: renderer.heap.used, contexts: stream.contexts.size, pipes: stream.pipes.size };
  };
  try {
    for (let slot = 0; slot < count; slot++) await rig.draw(slot + 0.05, 32, 18);
    const before = await holdings();
    for (let slot = 1; slot < count; slot += 3) await rig.draw(slot + 0.05, 32, 18);
    return { before, after: await holdings() };
  } finally {
    rig.close();
  }
}
