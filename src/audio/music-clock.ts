import { type Clock, WallClock } from "../rkt/clock.ts";
import { messageOf, type Report } from "../support/errors.ts";
import { loadSdl, type Sdl } from "../support/sdl.ts";
import { DeviceClock } from "./device-clock.ts";
import type { Music } from "./music.ts";

export type AudioOptions = { readonly kind: "sdl"; readonly frames?: number | undefined } | { readonly kind: "mem" };

export interface MusicClockOptions {
  readonly music: Music | undefined;
  /** In seconds: music position = timeline time + offset. */
  readonly offset: number;
  /** Undefined means `sdl`. */
  readonly audio: AudioOptions | undefined;
  readonly report: Report;
}

const DEFAULT_FRAMES = 1024;

/**
 * The clock for a demo, paused at 0. It plays the music and follows the audio device. With no music, `mem` audio or no
 * device (which it reports) it follows real time. Give it `mem` when the video is `web`, whose page plays the music.
 */
export async function openMusicClock({ music, offset, audio, report }: MusicClockOptions): Promise<Clock> {
  if (music === undefined || audio?.kind === "mem") return new WallClock();
  // SDL takes only a power of two that fits 16 bits.
  const frames = 2 ** Math.min(15, Math.max(6, Math.round(Math.log2(audio?.frames || DEFAULT_FRAMES))));
  try {
    const sdl = loadSdl();
    if (!hasPlayback(sdl)) throw new Error("there is no audio device");
    const device = sdl.audio.openDevice(
      { type: "playback" },
      { channels: music.channels, frequency: music.sampleRate, format: "s16sys", buffered: frames },
    );
    return new DeviceClock({ device, frames, music, offset, report });
  } catch (error) {
    report(`Playing without sound: ${messageOf(error)}.`);
    return new WallClock();
  }
}

function hasPlayback({ info, audio }: Sdl): boolean {
  const driver = info.drivers.audio.current;
  // ALSA starts with no card, and fills the terminal with complaints when asked to open one.
  return driver === "alsa" ? audio.devices.some((device) => device.type === "playback") : driver !== null;
}
