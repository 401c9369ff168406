import { STEPS_A_SECOND } from "../../module/step-schedule.ts";
import type { Size } from "../../render/picture.ts";
import type { Job } from "../graphics.ts";
import { SAMPLE_RATE, type Supplied } from "../shader-source.ts";

/** The timeline starts at midnight on this day. */
const DATE = [2000, 1, 1];

/** What a pass is told of itself. */
export interface PassFacts {
  readonly index: number;
  readonly size: Size;
  sizeOfChannel(index: number): Size | undefined;
}

/** The numbers of a uniform that tapline sets. A uniform with fewer takes the first ones. */
export function suppliedValue(supplied: Supplied, job: Job, pass: PassFacts): readonly number[] {
  const { width, height } = pass.size;
  const [x = 0, y = 0] = job.mouse;
  switch (supplied) {
    case "time":
    case "frame":
    case "beat":
      return [job[supplied]];
    case "delta":
      return [1 / STEPS_A_SECOND];
    case "frameRate":
      return [STEPS_A_SECOND];
    case "date":
      return [...DATE, job.time];
    case "sampleRate":
      return [SAMPLE_RATE];
    case "resolution":
      return [width, height, 1];
    case "ratio":
      return [width / height];
    case "mouse":
      // Shadertoy's signs say that the button is held, and was not pressed in this very frame.
      return [x * width, y * height, x * width, 0 - y * height];
    case "mouseShare":
      return [x, y];
    case "pass":
      return [pass.index];
    case "channelTimes":
      return [job.time, job.time, job.time, job.time];
    case "channelSizes":
      return [0, 1, 2, 3].flatMap((index) => {
        const size = pass.sizeOfChannel(index);
        return [size?.width ?? 0, size?.height ?? 0, 1];
      });
  }
}
