import { Rig } from "./rig.ts";

/** What is held while the first channel is on. */
export interface Holdings {
  readonly heap: number;
  readonly contexts: number;
  readonly pipes: number;
}

/**
 * Draws `count` random channels at a tiny size, and gives what is held before and after, on the same channel.
 * Throws where a channel fails.
 */
export async function soakRtv(channels: string, count: number): Promise<{ before: Holdings; after: Holdings }> {
  const rig = await Rig.of(`rtv(channels=${channels}, duration=1, context_duration=0)`);
  const { stream, renderer } = rig.stage;
  const holdings = async (): Promise<Holdings> => {
    await rig.draw(0.05, 32, 18);
    return { heap: renderer.heap.used, contexts: stream.contexts.size, pipes: stream.pipes.size };
  };
  try {
    const before = await holdings();
    for (let slot = 1; slot <= count; slot++) await rig.draw(slot + 0.05, 32, 18);
    return { before, after: await holdings() };
  } finally {
    rig.close();
  }
}
