import type { PlayerCommand } from "../video-output.ts";

/** The format of what `/music` serves: 16-bit samples, the channels interleaved. */
export interface MusicFormat {
  readonly sampleRate: number;
  readonly channels: number;
}

/** The music was at `position` seconds when the server's monotonic clock read `sentAt` milliseconds. */
export interface Playhead {
  readonly position: number;
  readonly paused: boolean;
  readonly sentAt: number;
}

export type ServerMessage =
  | { readonly type: "title"; readonly title: string }
  | { readonly type: "music"; readonly format: MusicFormat | null }
  | ({ readonly type: "playhead" } & Playhead);

export type ViewerMessage =
  | { readonly type: "command"; readonly command: PlayerCommand }
  | { readonly type: "size"; readonly width: number; readonly height: number };
