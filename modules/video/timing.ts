import { type ClipInfo, lastAtMost, param, type ValuesOf } from "tapline";

/** In seconds. A frame that begins exactly at a time must not be missed by rounding. */
const TOLERANCE = 1e-6;

export const timingParams = {
  start: param.float("The second of the timeline at which the clip begins. Before it, nothing is drawn", {
    default: 0,
    range: [0, 10],
  }),
  speed: param.rate("Seconds of the clip for each second; below 0 it plays backwards", { default: 1, range: [-2, 2] }),
  loop: param.bool("Begin again at the end; off holds the last frame", { default: true }),
  fps: param.float("Frames a second, for numbered pictures", { default: 30, min: 0.001, max: 1000, tap: false }),
};

export type Timing = ValuesOf<typeof timingParams>;

/** The frame that a clip shows at a time on the timeline; undefined before it begins. It reads that time's values last. */
export function frameAt(clip: ClipInfo, time: number, valuesAt: (seconds: number) => Timing): number | undefined {
  const { start } = valuesAt(time);
  if (time + TOLERANCE < start) return undefined;
  const phaseAtStart = valuesAt(start).speed.phase;
  const { speed, loop, fps } = valuesAt(time);
  const position = (speed.phase - phaseAtStart + TOLERANCE) * (clip.isSequence ? fps : 1);
  const { times, duration } = clip;
  const early = -(times[0] as number);
  return lastAtMost(times, loop ? position - Math.floor((position + early) / duration) * duration : position);
}
