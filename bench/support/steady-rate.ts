import { openOfflineShow } from "../../src/cli/offline-show.ts";
import { loadModule, OFFLINE } from "../../src/session/production.ts";

/** Six seconds of the timeline, so that a module which changes over time is seen in all its states. */
const FEWEST_FRAMES = 360;

/** The first second is left out, as it is of rototiller's figures: it holds the start-up and the compiling. */
export async function steadyRate(module: string, seconds: number): Promise<number> {
  const { draw } = await openOfflineShow(await loadModule(module, {}, OFFLINE), { width: 1920, height: 1080 });
  let frame = 0;
  const rateOver = async (milliseconds: number, fewest: number): Promise<number> => {
    const [start, first] = [performance.now(), frame];
    while (performance.now() - start < milliseconds || frame - first < fewest) await draw(frame++ / 60);
    return (1000 * (frame - first)) / (performance.now() - start);
  };
  await rateOver(1000, 1);
  return rateOver(1000 * seconds, FEWEST_FRAMES);
}
