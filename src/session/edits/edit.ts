import type { Answers } from "../../rkt/follow/questions.ts";

/** Rocket's four curves. A key's type is its curve's index here. */
export const CURVES = ["step", "linear", "smooth", "ramp"] as const;
export type CurveName = (typeof CURVES)[number];

/** A change to a scene. `expected` is the settings that the client last saw: it is refused if they have changed. */
export type SceneEdit =
  | { readonly type: "add"; readonly settings: string }
  | {
      readonly type: "set";
      readonly slot: number;
      readonly settings: string;
      readonly expected?: string;
      readonly answers?: Answers;
    }
  | { readonly type: "remove"; readonly slot: number; readonly expected?: string }
  | { readonly type: "duplicate"; readonly slot: number }
  | { readonly type: "randomize"; readonly slot?: number; readonly seed?: number; readonly expected?: string }
  /** With `row`, it is keyed too: it plays from that row for `rows` rows, a bar by default, and then `to` does. */
  | {
      readonly type: "transition";
      readonly from: number;
      readonly to: number;
      /** One of the mixer's styles, or the file of a transition shader. */
      readonly style?: string;
      readonly row?: number;
      readonly rows?: number;
    };

/** A change to the timeline. Rows are whole numbers from 0. */
export type KeyEdit =
  /** With no `curve`, a key keeps that of the one it replaces. A new one is linear, or a step on the scene track. */
  | {
      readonly type: "key";
      readonly track: string;
      readonly row: number;
      readonly value: number;
      readonly curve?: CurveName;
    }
  /** Refused where there is no key. */
  | { readonly type: "unkey"; readonly track: string; readonly row: number }
  /** Removes whatever keys are in the rows `from` to `to`, both included. */
  | { readonly type: "clear"; readonly track: string; readonly from: number; readonly to: number }
  /** Moves every key, mark and tempo change from `row` on. Keys in removed rows close up on `row`, and the last wins. */
  | { readonly type: "insert-rows" | "remove-rows"; readonly row: number; readonly rows: number }
  | { readonly type: "mark" | "unmark"; readonly row: number };

/** A change to the demo file's settings. An empty text removes one. */
export interface SettingsEdit {
  readonly type: "configure";
  readonly title?: string;
  readonly music?: string;
  readonly music_offset?: number;
  /** One tempo, or the tempo from each row on. */
  readonly bpm?: number | Readonly<Record<number, number>>;
  readonly rpb?: number;
}

export type Edit = SceneEdit | KeyEdit | SettingsEdit;

export interface EditResult {
  /** What was done, for a person. */
  readonly message?: string;
  readonly slot?: number;
  readonly seed?: number;
  /** Tracks with keys that no longer drive anything. */
  readonly orphanedTracks?: readonly string[];
  /** The tracks that make a new transition play. */
  readonly tracksToKey?: readonly { readonly track: string; readonly advice: string }[];
}
