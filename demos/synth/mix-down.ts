import { duck, reverb, sweep } from "./effects.ts";
import { mixInto, type Sound, silence } from "./sound.ts";

export interface Channel {
  readonly render: () => Sound;
  /** How much of it goes to the hall. */
  readonly send: number;
}

/** Adds the channels to `master`, in a hall that rings for `hallSeconds` and makes way for the samples in `kicks`. */
export function mixDown(master: Sound, channels: readonly Channel[], hallSeconds: number, kicks: number[]): Sound {
  const sends = silence(master.left.length);
  for (const { render, send } of channels) {
    const track = render();
    mixInto(master, track, 0, 1);
    if (send > 0) mixInto(sends, track, 0, send);
  }
  sweep(sends, 280, () => 8000);
  const hall = reverb(sends, hallSeconds);
  duck(hall, kicks, 0.5, 0.3);
  mixInto(master, hall, 0, 1);
  sweep(master, 24, () => 19_000);
  return master;
}
